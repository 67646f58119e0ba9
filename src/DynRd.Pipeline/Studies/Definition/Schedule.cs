using Cronos;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>When a study runs.</summary>
internal sealed class Schedule
{
    private const string Form = "must be a cron expression (minute hour day month weekday) such as \"0 6 * * 1\"";
    private const int FieldsWithoutSeconds = 5;

    /// <summary>The start of a year over which the values of a field are listed. Any year would do.</summary>
    private static readonly DateTime NewYear = new(2023, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly Fields fields;
    private readonly CronExpression expression;

    private Schedule(Fields fields, TimeZoneInfo? zone)
    {
        this.fields = fields;
        expression = Compile(fields.ToString());
        Zone = zone;
    }

    /// <summary>Null for the machine's own.</summary>
    public TimeZoneInfo? Zone { get; }

    /// <summary>Whether it has the month's last day (L), a nearest weekday (W) or a first Monday (MON#1).</summary>
    public bool HasSpecialDays =>
        fields.Day.AsSpan().ContainsAny('L', 'W') || fields.Weekday.AsSpan().ContainsAny('L', '#');

    public CronField Seconds => Expand($"{fields.Second} 0 0 1 1 *", time => time.Second, possible: 60);

    public CronField Minutes => Expand($"0 {fields.Minute} 0 1 1 *", time => time.Minute, possible: 60);

    public CronField Hours => Expand($"0 0 {fields.Hour} 1 1 *", time => time.Hour, possible: 24);

    public CronField Days => Expand($"0 0 0 {fields.Day} 1 *", time => time.Day, possible: 31);

    public CronField Months => Expand($"0 0 0 1 {fields.Month} *", time => time.Month, possible: 12);

    /// <summary>0 is Sunday.</summary>
    public CronField Weekdays => Expand($"0 0 0 * 1 {fields.Weekday}", time => (int)time.DayOfWeek, possible: 7);

    /// <exception cref="FormatException">With the rest of a sentence that starts with "schedule".</exception>
    public static Schedule Parse(string text, TimeZoneInfo? zone)
    {
        var schedule = new Schedule(Split(text), zone);
        if (schedule.fields is { Day: not ("*" or "?"), Weekday: not ("*" or "?") })
        {
            throw new FormatException(
                "names both days of the month and days of the week, which some programs read as either and others as "
                    + "both. Give one of them; the month's first Monday is MON#1."
            );
        }

        if (schedule.expression.GetNextOccurrence(NewYear) is null)
            throw new FormatException("names a day that never comes.");
        return schedule;
    }

    /// <summary>The first time strictly after this one. One that the clocks skip comes at the end of the gap.</summary>
    public DateTimeOffset After(DateTimeOffset time, TimeProvider clock) =>
        expression.GetNextOccurrence(time, Zone ?? clock.LocalTimeZone) ?? DateTimeOffset.MaxValue;

    private static Fields Split(string text)
    {
        string spelledOut = text.Trim().ToUpperInvariant() switch
        {
            "@HOURLY" => "0 * * * *",
            "@DAILY" or "@MIDNIGHT" => "0 0 * * *",
            "@WEEKLY" => "0 0 * * 0",
            "@MONTHLY" => "0 0 1 * *",
            "@YEARLY" or "@ANNUALLY" => "0 0 1 1 *",
            string other => other,
        };
        string[] words = spelledOut.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == FieldsWithoutSeconds)
            words = ["0", .. words];
        if (words is not [var second, var minute, var hour, var day, var month, var weekday])
            throw new FormatException($"{Form}, not '{text}'.");
        return new Fields(second, minute, hour, day, month, weekday);
    }

    private static CronExpression Compile(string sixFields)
    {
        try
        {
            return CronExpression.Parse(sixFields, CronFormat.IncludeSeconds);
        }
        catch (Exception fault) when (fault is CronFormatException or MissingSeedException)
        {
            throw new FormatException($"{Form}. {fault.Message}");
        }
    }

    /// <summary>
    /// Lists what one field allows, from the times of an expression in which only that field varies. Cronos itself
    /// reads the field, so an entry for the system's scheduler cannot read it differently.
    /// </summary>
    private static CronField Expand(string sixFields, Func<DateTime, int> part, int possible)
    {
        IEnumerable<DateTime> times = Compile(sixFields).GetOccurrences(NewYear, NewYear.AddYears(1));
        int[] values = [.. times.Select(part).Distinct().Order()];
        return new CronField(values, AllowsAll: values.Length == possible);
    }

    private sealed record Fields(string Second, string Minute, string Hour, string Day, string Month, string Weekday)
    {
        public override string ToString() => $"{Second} {Minute} {Hour} {Day} {Month} {Weekday}";
    }
}
