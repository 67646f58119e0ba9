using System.Globalization;

namespace DynRd.Pipeline.Tests.Panels;

/// <summary>A panel's options, with a treatment, age and sex. Periods are years, or days of stays.</summary>
internal sealed record Design
{
    public bool PerStay { get; init; }

    /// <summary>The facts that are the outcome; none for the measure Y.</summary>
    public Fact[] Events { get; init; } = [];

    public bool Recurrent { get; init; }

    public bool UntilEnrolment { get; init; }

    public bool LimitsAge { get; init; }

    public bool Untreated { get; init; }

    public bool ExcludesCancer { get; init; }

    public int? WashoutDays { get; init; }

    public int? WithinDays { get; init; }

    public string Counts { get; init; } = "records";

    public string Pick { get; init; } = "first";

    /// <summary>Another length of period, which <see cref="PlainPanel"/> does not serve.</summary>
    public string? Every { get; init; }

    public override string ToString()
    {
        static string Code(Fact fact) => fact == Fact.Stay ? "admission" : fact.ToString();

        string[] options =
        [
            $"--treatment-code Drug --with age,sex --treatment-counts {Counts} --pick {Pick}",
            PerStay ? $"--per stay --every {Every ?? "day"}" : $"--every {Every ?? "year"}",
            Events.Length > 0 ? $"--outcome-event {string.Join(',', Events.Select(Code))}" : "--outcome-code Y",
            UntilEnrolment ? "--until enrolment" : "--until reading",
            Recurrent ? "--recurrent" : "",
            LimitsAge ? $"--min-age {PlainPanel.MinAge} --max-age {PlainPanel.MaxAge}" : "",
            Untreated ? "--eligible untreated" : "",
            ExcludesCancer ? "--exclude-prior Cancer" : "",
            WashoutDays is null ? "" : $"--washout {WashoutDays}day",
            WithinDays is null ? "" : $"--treatment-within {WithinDays}day",
        ];
        return string.Join(' ', options);
    }
}

/// <summary>
/// The manual's rules, a row at a time and with no SQL. It serves patients who have one enrolment, and stays that do
/// not overlap. The number in a stay's entry is its id.
/// </summary>
internal sealed class PlainPanel(IReadOnlyList<Entry> all, Design design)
{
    public const int MinAge = 18;
    public const int MaxAge = 22;

    private const int DeathLag = 60;

    public IEnumerable<string> Rows() =>
        all.GroupBy(entry => entry.Patient).SelectMany(own => RowsOfPatient([.. own.OrderBy(entry => entry.Time)]));

    private static DateTime LastMoment(DateTime time) =>
        time.TimeOfDay == TimeSpan.Zero ? time.AddDays(1).AddSeconds(-1) : time;

    private static DateTime Ends(Entry supply) => supply.End > supply.Time ? LastMoment(supply.End.Value) : supply.Time;

    private static bool IsDuring(Entry entry, Entry stay) =>
        !entry.IsBefore(stay) && !(stay with { Time = stay.End!.Value }).IsBefore(entry);

    private int Period(DateTime time) => design.PerStay ? DateOnly.FromDateTime(time).DayNumber : time.Year;

    private DateTime Reach(Entry supply)
    {
        if (Ends(supply) == supply.Time)
            return supply.Time;
        DateTime over = Ends(supply).AddSeconds(1);
        return !design.PerStay && (over - supply.Time).TotalDays >= 7 ? over.AddDays(30) : over;
    }

    private List<Entry> Starts(List<Entry> supplies)
    {
        if (design.Counts == "records")
            return supplies;

        var courses = new List<Entry>();
        for (int i = 0; i < supplies.Count; i++)
        {
            Entry supply = supplies[i] with { End = Ends(supplies[i]) };
            if (!supplies.Take(i).Any(earlier => supply.Time <= Reach(earlier)))
                courses.Add(supply);
            else if (supply.End > courses[^1].End)
                courses[^1] = courses[^1] with { End = supply.End };
        }

        return courses;
    }

    private IEnumerable<string> RowsOfPatient(List<Entry> own)
    {
        IEnumerable<Entry> spells = own.Where(entry => entry.Fact == (design.PerStay ? Fact.Stay : Fact.Enrolled));
        List<Unit> units = [.. spells.Select(spell => Follow(own, spell)).OfType<Unit>()];
        List<Entry> starts = Starts(own.FindAll(entry => entry.Fact == Fact.Drug));
        List<Entry> readings = [.. units.SelectMany(unit => unit.Running.Values).OrderBy(reading => reading.Time)];
        return units.SelectMany(unit => RowsOf(unit, own, starts, readings));
    }

    private Unit? Follow(List<Entry> own, Entry spell)
    {
        bool hasEvent = design.Events.Length > 0;
        bool usesSpell = design.UntilEnrolment || design.WashoutDays is not null || (hasEvent && design.PerStay);
        DateTime opens = design.WashoutDays is { } days ? spell.Time.AddDays(days) : DateTime.MinValue;
        (DateTime closes, DateTime rowsEnd) = Close(spell, own.Find(entry => entry.Fact == Fact.Death));

        List<Entry> used = own.FindAll(entry => !design.PerStay || IsDuring(entry, spell));
        used.RemoveAll(entry => usesSpell && entry.Time < opens);
        Entry? first = used.Find(entry => entry.Fact == Fact.Z && (!usesSpell || entry.Time.Date <= closes));
        if (first is null && (usesSpell || hasEvent || design.ExcludesCancer))
            return null;
        if (design.ExcludesCancer && own.Exists(entry => entry.Fact == Fact.Cancer && entry.IsBefore(first!)))
            return null;

        used.RemoveAll(entry => design.UntilEnrolment && entry.Time.Date > closes);
        List<Entry> events = own.FindAll(entry => design.Events.Contains(entry.Fact) && !entry.IsBefore(first!));
        bool IsLate(Entry entry) =>
            entry.Time.Date > closes.AddDays(entry.Fact == Fact.Death && !design.PerStay ? DeathLag : 0);
        events.RemoveAll(entry => (design.UntilEnrolment || design.PerStay) && IsLate(entry));
        var unit = new Unit(spell, events, events.FindAll(entry => !design.Recurrent || entry.Fact == Fact.Death));
        foreach (IGrouping<int, Entry> period in used.Where(entry => entry.Fact == Fact.Z).GroupBy(z => Period(z.Time)))
        {
            List<Entry> eligible = [.. period.Where(reading => IsEligible(reading, unit, own))];
            unit.Running[period.Key] = Pick(design.Pick == "first" || eligible.Count == 0 ? [.. period] : eligible);
        }

        foreach (IGrouping<int, Entry> period in used.Where(entry => entry.Fact == Fact.Y).GroupBy(y => Period(y.Time)))
            unit.Outcomes[period.Key] = Pick([.. period]);
        unit.Periods.AddRange(hasEvent ? unit.Running.Keys : unit.Running.Keys.Concat(unit.Outcomes.Keys));
        if (design.UntilEnrolment)
            unit.Periods.Add(Period(rowsEnd));
        return unit.Periods.Count > 0 ? unit : null;
    }

    private (DateTime Closes, DateTime RowsEnd) Close(Entry spell, Entry? death)
    {
        DateTime end = spell.End!.Value.Date;
        if (death is null)
            return (end, end);

        DateTime died = death.Time.Date;
        DateTime closes = died < end ? died : end;
        if (design.PerStay || !design.Events.Contains(Fact.Death))
            return (closes, closes);
        DateTime extractEnd = all.Max(entry => entry.Fact == Fact.Enrolled ? entry.End!.Value : entry.Time);
        return (closes, Math.Abs((died - end).TotalDays) <= DeathLag ? extractEnd : end);
    }

    private Entry Pick(List<Entry> readings) =>
        design.Pick switch
        {
            "first" => readings[0],
            "last" => readings[^1],
            "min" => readings.MinBy(reading => reading.Value)!,
            _ => readings[^1] with { Value = Math.Round(readings.Average(reading => reading.Value), 6) },
        };

    private bool IsEligible(Entry reading, Unit unit, List<Entry> own)
    {
        int? age = reading.Time.Year - own.Find(entry => entry.Fact == Fact.Born)?.Time.Year;
        bool isOnTreatment = own.Exists(s => s.Fact == Fact.Drug && s.IsBefore(reading) && reading.Time <= Reach(s));
        return (!design.LimitsAge || age is >= MinAge and <= MaxAge)
            && !unit.Final.Exists(final => final.IsBefore(reading))
            && !(design.Untreated && isOnTreatment);
    }

    private IEnumerable<string> RowsOf(Unit unit, List<Entry> own, List<Entry> starts, List<Entry> readings)
    {
        int patient = unit.Spell.Patient;
        int? born = own.Find(entry => entry.Fact == Fact.Born)?.Time.Year;
        string sex = patient % 2 == 0 ? "female" : "male";
        for (int period = unit.Periods.Min(); period <= unit.Periods.Max(); period++)
        {
            Entry? reading = unit.Running.GetValueOrDefault(period);
            int year = design.PerStay ? DateOnly.FromDayNumber(period).Year : period;
            object?[] cells =
            [
                design.PerStay ? unit.Spell.Value : patient,
                period,
                reading is not null && IsEligible(reading, unit, own) ? reading.Value : null,
                Outcome(unit, period),
                starts.Exists(start => Treats(start, unit, period, readings)) ? 1 : 0,
                year - born,
                born is null ? null : sex,
            ];
            yield return string.Join('|', cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)));
        }
    }

    private double? Outcome(Unit unit, int period)
    {
        if (design.Events.Length == 0)
            return unit.Outcomes.GetValueOrDefault(period)?.Value;
        if (!design.Recurrent)
            return unit.Events.Take(1).Count(entry => Period(entry.Time.Date) == period);

        static int ClockTimes(IEnumerable<Entry> records) =>
            records.Where(entry => entry.IsTimed).DistinctBy(entry => entry.Time).Count();
        return unit
            .Events.GroupBy(entry => entry.Time.Date)
            .Where(day => Period(day.Key) == period)
            .Sum(day => Math.Max(1, day.GroupBy(entry => entry.Fact).Max(ClockTimes)));
    }

    private bool Treats(Entry start, Unit unit, int period, List<Entry> readings)
    {
        if (unit.Final.Exists(final => final.IsBefore(start)))
            return false;

        bool isExposure = design.Counts == "exposure";
        if (isExposure && unit.Final.Exists(final => Period(final.Time) < period))
            return false;

        Entry spell = unit.Spell;
        bool isOwn = !design.PerStay || IsDuring(start, spell);
        bool isBroughtIn = start.Time < spell.Time && start.End >= spell.Time;
        if (isExposure && (isOwn || isBroughtIn) && Period(start.Time) <= period && period <= Period(start.End!.Value))
            return true;
        if (design.WithinDays is not { } days)
            return !isExposure && isOwn && Period(start.Time) == period;

        Entry? prompt = readings.FindLast(reading => !start.IsBefore(reading));
        if (prompt is null || !ReferenceEquals(prompt, unit.Running.GetValueOrDefault(period)))
            return false;
        DateTime limit = prompt.Time.AddDays(days);
        return prompt.IsTimed && start.IsTimed ? start.Time <= limit : start.Time.Date <= limit.Date;
    }

    private sealed record Unit(Entry Spell, List<Entry> Events, List<Entry> Final)
    {
        public Dictionary<int, Entry> Running { get; } = [];

        public Dictionary<int, Entry> Outcomes { get; } = [];

        public List<int> Periods { get; } = [];
    }
}
