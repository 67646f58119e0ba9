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

    private const string InTime = "unit, coalesce(instant, unixepoch(time)), source, position";

    private readonly PanelOptions options = sources.Options;

    /// <summary>The tables that <see cref="Gather"/> makes.</summary>
    public IReadOnlyList<string> Gathered => HasOwnOutcomes ? [RunningReadings, OutcomeReadings] : [RunningReadings];

    /// <summary>The table of each period's outcome, which is that of running values where they are the same.</summary>
    public string Outcomes => sources.Outcome is null || PicksOutcomes ? "dynrd_outcome" : Running;

    private bool IsMean => options.Pick == Pick.Mean;

    private bool HasOwnOutcomes =>
        sources.Outcome is { } outcome
        && !(outcome.HasSameReadingsAs(sources.Running) && outcome.ValueSql == sources.Running.ValueSql);

    // Every pick but the first passes over running values that are barred, and no outcome is.
    private bool PicksOutcomes => HasOwnOutcomes || (sources.Outcome is not null && PassesOverBarred);

    // Whether the first reading is eligible never hangs on a later one.
    private bool PassesOverBarred => options.Pick != Pick.First && options.BarsReadings;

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
            -- The {measure.Column} readings. Their rowids put each unit's in the order of time.
            CREATE TEMP TABLE {name} AS
            {sources.Units.Select("readings", Columns(measure), measure.FilterSql, InTime)};
            """
        );

    private static string[] Columns(Measure measure) =>
        [
            measure.ValueSql == "value" ? "value" : $"{measure.ValueSql} AS value",
            If(measure.CutoffSql is not null, $"{measure.CutoffSql} AS cutoff"),
            "source, position",
        ];

    private WorkTable PickRunning()
    {
        string[] values = sources.Running.CutoffSql is null ? ["value"] : ["value", "cutoff"];
        string readings = $"""
            SELECT r.*, r.rowid AS number,
                   {Indent(sources.Periods.Of("r"), 7)} AS period,
                   {Indent(Barred(), 7)} AS barred
            FROM {RunningReadings} AS r
            {If(options.LimitsAge, $"LEFT JOIN {ExtractContents.People} AS p ON p.patient = r.patient")}
            {WhileFollowed()}
            """;

        // A mean is known when its last reading is.
        string lastInstant = $"iif(max(instant) = max({Order("r")}), max(instant), NULL)";
        string[] picked = IsMean
            ? [.. values.Select(Mean), $"max(time), {lastInstant}", "min(barred)"]
            : [string.Join(", ", [.. values, "time", "instant", "barred"])];
        const string ByPatient = $"CREATE INDEX dynrd_running_by_patient ON {Running} (patient, period);";
        return new WorkTable(
            Running,
            $"""
            -- The {options.Pick.Name()} running value of each period. If it is barred, the row is ineligible.
            CREATE TEMP TABLE {Running} (
                unit, period, patient, readings, {string.Join(", ", values)}, time, instant, barred,
                PRIMARY KEY (unit, period)
            ) WITHOUT ROWID;
            {InsertPicks(Running, picked, readings, $"unit, period{If(PassesOverBarred, ", barred IS NOT NULL")}")}
            {If(options.IsPerStay && options.TreatmentWithin is not null, ByPatient)}
            """
        );
    }

    private WorkTable PickOutcome()
    {
        string readings = $"""
            SELECT r.*, r.rowid AS number, {Indent(sources.Periods.Of("r"), 7)} AS period
            FROM {Gathered[^1]} AS r
            {WhileFollowed()}
            """;
        return new WorkTable(
            Outcomes,
            $"""
            -- The {options.Pick.Name()} outcome of each period.
            CREATE TEMP TABLE {Outcomes} (unit, period, patient, readings, value, PRIMARY KEY (unit, period))
            WITHOUT ROWID;
            {InsertPicks(Outcomes, [IsMean ? Mean("value") : "value"], readings, "unit, period")}
            """
        );
    }

    /// <remarks>SQLite sorts several times as fast as it runs a window function.</remarks>
    private string InsertPicks(string table, string[] picked, string readings, string key) =>
        $"""
            -- The first in this order stands for its period, and the others are only counted.
            INSERT INTO {table}
            SELECT {Lines(",", 7, [$"unit, period, patient, {(IsMean ? "count(*)" : "1")}", .. picked])}
            FROM ({Indent(readings.TrimEnd(), 6)}) AS r
            {(IsMean ? $"GROUP BY {key}\nORDER BY {key}" : $"ORDER BY {PickOrder(key)}")}
            ON CONFLICT DO UPDATE SET readings = readings + excluded.readings;
            """;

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
    private static string Mean(string column) =>
        $"round(avg({column}), 12 - substr(printf('%.0e', max(abs({column}))), 3))";

    private string PickOrder(string key) =>
        options.Pick switch
        {
            Pick.First => "number",
            Pick.Min => $"{key}, value, number",
            Pick.Max => $"{key}, value DESC, number",
            _ => $"{key}, number DESC",
        };
}
