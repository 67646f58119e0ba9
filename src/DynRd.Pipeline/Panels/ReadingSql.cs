using DynRd.Statistics;
using static DynRd.Pipeline.Panels.TimeSql;
using static DynRd.Pipeline.Panels.WorkTable;

namespace DynRd.Pipeline.Panels;

/// <summary>The steps from <c>readings</c> to one running value, and one measured outcome, for each period.</summary>
internal sealed class ReadingSql(PanelSources sources)
{
    // Why a running value is not eligible, as the column barred says it.
    public const string AgeUnknown = "'age unknown'";
    public const string OutsideAges = "'outside the ages'";
    public const string AfterEvent = "'after the event'";
    public const string OnTreatment = "'on treatment'";

    private const string Running = "dynrd_running";
    private const string RunningReadings = "dynrd_running_readings";
    private const string OutcomeReadings = "dynrd_outcome_readings";

    private readonly PanelOptions options = sources.Options;

    /// <summary>The tables that <see cref="Gather"/> makes.</summary>
    public IReadOnlyList<string> Gathered => HasOwnOutcomes ? [RunningReadings, OutcomeReadings] : [RunningReadings];

    /// <summary>The table of each period's outcome, which is that of running values where they are the same.</summary>
    public string Outcomes => sources.Outcome is null || PicksOutcomes ? "dynrd_outcome" : Running;

    private bool HasOwnOutcomes =>
        sources.Outcome is { } outcome
        && !(outcome.HasSameReadingsAs(sources.Running) && outcome.ValueSql == sources.Running.ValueSql);

    // Every pick but the first passes over running values that are barred, and no outcome is.
    private bool PicksOutcomes => HasOwnOutcomes || (sources.Outcome is not null && options.Pick != Pick.First);

    /// <summary>The readings of each measure, in its unit.</summary>
    public IEnumerable<WorkTable> Gather()
    {
        yield return ReadingsOf(RunningReadings, sources.Running);
        if (HasOwnOutcomes)
            yield return ReadingsOf(OutcomeReadings, sources.Outcome!);
    }

    public IEnumerable<WorkTable> OnePerPeriod()
    {
        yield return PickRunning();
        if (PicksOutcomes)
            yield return PickOutcome();
    }

    private WorkTable ReadingsOf(string name, Measure measure) =>
        new(
            name,
            $"""
            -- The {measure.Column} readings. An instant is in seconds of UTC, and NULL for a date without a time.
            CREATE TEMP TABLE {name} AS
            {sources.Units.Select("readings", Columns(measure), measure.FilterSql)};
            """
        );

    private static string[] Columns(Measure measure) =>
        [
            $"{measure.ValueSql} AS value",
            If(measure.CutoffSql is not null, $"{measure.CutoffSql} AS cutoff"),
            "source, position",
        ];

    private WorkTable PickRunning()
    {
        bool hasCutoff = sources.Running.CutoffSql is not null;
        string cutoff = If(hasCutoff, " cutoff,");

        // Whether the first reading is eligible never hangs on a later one.
        string usableFirst = If(options.Pick != Pick.First, "barred IS NOT NULL, ");
        string byPatient = $"CREATE INDEX dynrd_running_by_patient ON {Running} (patient, period);";
        return new WorkTable(
            Running,
            $"""
            -- The {options.Pick.Name()} running value of each period. If it is barred, the row is ineligible.
            CREATE TEMP TABLE {Running} (
                unit, period, patient, value,{cutoff} time, instant, barred, readings, PRIMARY KEY (unit, period)
            ) WITHOUT ROWID;
            INSERT INTO {Running}
            SELECT unit, period, patient, {Picked("value")},{If(
                hasCutoff,
                $" {Picked("cutoff")},"
            )} time, instant, barred, 1
            FROM (SELECT r.*,
                         {Indent(sources.Periods.Of("r"), 13)} AS period,
                         {Indent(Barred(), 13)} AS barred
                  FROM {RunningReadings} AS r
                  {If(options.LimitsAge, $"LEFT JOIN {ExtractContents.People} AS p ON p.patient = r.patient")}
                  {Indent(WhileFollowed(), 6)}) AS r
            WHERE true
            {If(options.Pick == Pick.Mean, "WINDOW alike AS (PARTITION BY unit, period, barred IS NULL)")}
            ORDER BY unit, period, {usableFirst}{PickOrder()}
            ON CONFLICT DO UPDATE SET readings = readings + 1;
            {If(options.IsPerStay && options.TreatmentWithin is not null, byPatient)}
            """
        );
    }

    private WorkTable PickOutcome() =>
        new(
            Outcomes,
            $"""
            -- The {options.Pick.Name()} outcome of each period.
            CREATE TEMP TABLE {Outcomes} (unit, period, patient, value, readings, PRIMARY KEY (unit, period))
            WITHOUT ROWID;
            INSERT INTO {Outcomes}
            SELECT unit, period, patient, {Picked("value")}, 1
            FROM (SELECT r.*, {Indent(sources.Periods.Of("r"), 13)} AS period
                  FROM {Gathered[^1]} AS r
                  {Indent(WhileFollowed(), 6)}) AS r
            WHERE true
            {If(options.Pick == Pick.Mean, "WINDOW alike AS (PARTITION BY unit, period)")}
            ORDER BY unit, period, {PickOrder()}
            ON CONFLICT DO UPDATE SET readings = readings + 1;
            """
        );

    private string WhileFollowed()
    {
        if (!options.NeedsFollowUp)
            return If(options.IsPerStay, "WHERE r.unit IS NOT NULL");

        string conditions = Lines(
            " AND",
            6,
            "NOT f.has_prior",
            If(options.NeedsSpells, "r.time >= f.opens"),
            If(options.EndsWithEnrolment, "date(r.time) <= date(f.closes)")
        );
        return $"CROSS JOIN dynrd_follow_up AS f ON f.unit = r.unit\nWHERE {conditions}";
    }

    /// <summary>Each test looks only at what was recorded before the reading.</summary>
    private string Barred()
    {
        string age = $"{PeriodSql.Year("r.time")} - p.birth_year";
        string tests = Lines(
            "",
            4,
            If(options.LimitsAge, $"WHEN p.birth_year IS NULL THEN {AgeUnknown}"),
            If(options.MinAge is not null, $"WHEN {age} < {options.MinAge} THEN {OutsideAges}"),
            If(options.MaxAge is not null, $"WHEN {age} > {options.MaxAge} THEN {OutsideAges}"),
            If(options.HasEvent, $"WHEN {Indent(EventSql.EndsBefore("r", "r.unit"), 5)} THEN {AfterEvent}"),
            If(options.NeedsUntreated, $"WHEN {Indent(CourseSql.IsRunningAt("r"), 5)} THEN {OnTreatment}")
        );
        return tests == "" ? "NULL" : $"CASE\n    {tests}\nEND";
    }

    // A mean is rounded to 13 digits of the largest reading: unrounded, that of 5.6 and 5.8 is below a cutoff of 5.7.
    private string Picked(string column) =>
        options.Pick == Pick.Mean
            ? $"\n       round(avg({column}) OVER alike, 12 - substr(printf('%.0e', max(abs({column})) OVER alike), 3))"
            : column;

    /// <summary>The first reading in this order stands for its period. A mean is known when its last reading is.</summary>
    private string PickOrder() =>
        options.Pick switch
        {
            Pick.First => $"{Order("r")}, source, position",
            Pick.Min => $"r.value, {Order("r")}, source, position",
            Pick.Max => $"r.value DESC, {Order("r")}, source, position",
            _ => $"{Order("r")} DESC, source DESC, position DESC",
        };
}
