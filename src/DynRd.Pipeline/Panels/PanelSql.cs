using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>The statements that make a panel. They use nothing but SQLite's own functions, so any client can run them.</summary>
internal sealed class PanelSql(PanelOptions options, Measure running, Measure outcome)
{
    /// <summary>SQLite keeps a comment inside CREATE TABLE, which tells a panel from a table that must not be replaced.</summary>
    public const string Mark = "-- Made by dynrd panel, which may replace it.";

    // To 13 digits of the largest reading: unrounded, the mean of 5.6 and 5.8 is below a cutoff of 5.7.
    private const string Mean = "round(avg(value), 12 - substr(printf('%.0e', max(abs(value))), 3))";

    private const long MostJitter = 30,
        LongestPause = 12;

    private bool HasTreatment => options.TreatmentCodes.Count > 0;

    private bool ByVisit => options.Every.Kind == PeriodKind.Visit;

    private long Size => (long)options.Every.Size;

    /// <summary>How many seconds from a period's start a sensor's reading may be and still be meant for it.</summary>
    private long Jitter =>
        options.Every.Kind is PeriodKind.Months or PeriodKind.Days or PeriodKind.Visit
            ? 0
            : Math.Min(MostJitter, Size / 10);

    private string EventPeriod => Jitter == 0 ? Period("time") : $"coalesce(early.next, {Period("time")})";

    private string JoinEarly =>
        Jitter == 0
            ? ""
            : $"\n    LEFT JOIN early ON early.unit = patient AND early.next = {Period("time")} + 1 AND early.opens <= {Seconds("time")}";

    /// <summary>Makes the table, replacing any of its name.</summary>
    public string Script =>
        $"""
        DROP TABLE IF EXISTS {SqlText.Name(options.Name)};

        CREATE TABLE {SqlText.Name(options.Name)} ( {Mark}
            unit    TEXT NOT NULL,
            period  INTEGER NOT NULL,
            running REAL,  -- empty where the period has no reading: the row is ineligible
            outcome REAL,{(HasTreatment ? "\n    treatment INTEGER NOT NULL," : "")}
            PRIMARY KEY (unit, period)
        ) WITHOUT ROWID;

        {Steps},
        -- Every period from a patient's first to their last, so that a missed one stays visible.
        periods (patient, period, last) AS (
            SELECT patient, first, last FROM spans
            UNION ALL
            SELECT patient, period + 1, last FROM periods WHERE period < last
        )
        INSERT INTO {SqlText.Name(options.Name)}
        SELECT p.patient, p.period, r.value, o.value{(HasTreatment ? ", t.patient IS NOT NULL" : "")}
        FROM periods AS p
        LEFT JOIN running AS r ON r.patient = p.patient AND r.period = p.period
        LEFT JOIN outcome AS o ON o.patient = p.patient AND o.period = p.period + {options.OutcomeLead}{(HasTreatment
            ? "\nLEFT JOIN treated AS t ON t.patient = p.patient AND t.period = p.period" : "")}
        ORDER BY p.patient, p.period;
        """;

    /// <summary>Counts what the script would use and leave, as a <see cref="PanelPlan"/>.</summary>
    public string Plan =>
        $"""
            {Steps}
            SELECT (SELECT coalesce(sum(last - first + 1), 0) FROM spans) AS rows,
                   (SELECT sum(readings) FROM running) + (SELECT sum(readings) FROM outcome) AS readings,
                   (SELECT count(*) FROM running WHERE readings > 1) AS runningRepeats,
                   (SELECT count(*) FROM outcome WHERE readings > 1) AS outcomeRepeats,
                   {(Jitter > 0 ? "(SELECT count(*) FROM early)" : "0")} AS earlyPeriods,
                   {(HasTreatment ? "(SELECT count(*) FROM treated)" : "0")} AS treatedPeriods
            """;

    /// <summary>Counts the treatments that go on past the period in which they start.</summary>
    public string LastingTreatments =>
        $"SELECT count(*) FROM treatments WHERE {CodeFilter.Sql(options.TreatmentCodes)} AND {Period("end_time")} > {Period("time")} + 1";

    private string Steps =>
        "WITH RECURSIVE\n"
        + string.Join(
            ",\n",
            new[]
            {
                Jitter > 0 ? Early : null,
                Readings("running", running),
                Readings("outcome", outcome),
                ByVisit ? Visits : null,
                Picked("running"),
                Picked("outcome"),
                HasTreatment ? Treated : null,
                Spans,
            }.OfType<string>()
        );

    private string Early =>
        $"""
        -- Where a sensor's clock wavers around the starts of periods, a period opens early, with the reading that is meant for it.
        near_starts AS (
            SELECT patient, role, (second + {Jitter}) / {Size} AS next, min(second) AS moment
            FROM (SELECT patient, 'running' AS role, {Seconds("time")} AS second FROM readings WHERE {running.Filter}{(running.Filter == outcome.Filter ? ""
                : $"\n          UNION ALL\n          SELECT patient, 'outcome', {Seconds("time")} FROM readings WHERE {outcome.Filter}")})
            WHERE (second + {Jitter}) % {Size} <= {2 * Jitter}
            GROUP BY patient, role, next
            HAVING min(second) = max(second)
        ),
        stretches AS (
            SELECT *, count(*) FILTER (WHERE pause > {LongestPause}) OVER (PARTITION BY patient, role ORDER BY next) AS stretch
            FROM (SELECT *, next - lag(next) OVER (PARTITION BY patient, role ORDER BY next) AS pause FROM near_starts)
        ),
        early AS MATERIALIZED (
            SELECT patient AS unit, next, min(moment) AS opens
            FROM (SELECT *, max(moment >= next * {Size}) OVER (PARTITION BY patient, role, stretch) AS wavers FROM stretches)
            WHERE wavers AND moment < next * {Size}
            GROUP BY patient, next
        )
        """;

    private static string Visits =>
        """
            -- A visit is a day with a reading of either code.
            visits AS MATERIALIZED (
                SELECT patient, day, row_number() OVER in_order AS period, lead(day, 1, '9999-12-31') OVER in_order AS next_day
                FROM (SELECT patient, day FROM running_readings UNION SELECT patient, day FROM outcome_readings)
                WINDOW in_order AS (PARTITION BY patient ORDER BY day)
            )
            """;

    private string Treated =>
        ByVisit
            ? $"""
                treated AS MATERIALIZED (
                    SELECT DISTINCT t.patient, v.period
                    FROM treatments AS t
                    LEFT JOIN visits AS v ON v.patient = t.patient AND date(t.time) >= v.day AND date(t.time) < v.next_day
                    WHERE {CodeFilter.Sql(options.TreatmentCodes)}
                )
                """
            : $"""
                treated AS MATERIALIZED (
                    SELECT DISTINCT patient, {EventPeriod} AS period
                    FROM treatments{JoinEarly}
                    WHERE {CodeFilter.Sql(options.TreatmentCodes)}
                )
                """;

    private string Spans =>
        $"""
            spans AS (
                SELECT patient, min(opens) AS first, max(closes) AS last
                FROM (SELECT patient, period AS opens, period AS closes FROM running
                      UNION ALL
                      SELECT patient, {(
                options.Start == Start.Any ? "period" : "NULL"
            )}, period - {options.OutcomeLead} FROM outcome)
                GROUP BY patient
                HAVING first <= last
            )
            """;

    private string Readings(string role, Measure measure) =>
        $"""
            {role}_readings AS (
                SELECT patient,
                       {(ByVisit ? "date(time) AS day" : $"{EventPeriod} AS period")},
                       {measure.Value} AS value,
                       {Instant("time")} AS instant, source, position
                FROM readings{JoinEarly}
                WHERE {measure.Filter}
            )
            """;

    private string Picked(string role)
    {
        string readings = ByVisit ? $"{role}_readings JOIN visits USING (patient, day)" : $"{role}_readings";
        string order =
            options.Pick == Pick.First ? "instant, source, position" : "instant DESC, source DESC, position DESC";
        return options.Pick is Pick.First or Pick.Last
            ? $"""
                {role} AS MATERIALIZED (
                    SELECT patient, period, min(value) FILTER (WHERE place = 1) AS value, count(*) AS readings
                    FROM (SELECT patient, period, value, row_number() OVER (PARTITION BY patient, period ORDER BY {order}) AS place
                          FROM {readings})
                    GROUP BY patient, period
                )
                """
            : $"""
                {role} AS MATERIALIZED (
                    SELECT patient, period, {(
                    options.Pick == Pick.Mean ? Mean : $"{options.Pick.Name()}(value)"
                )} AS value, count(*) AS readings
                    FROM {readings}
                    GROUP BY patient, period
                )
                """;
    }

    // Days and seconds count from Monday 0001-01-01, so none is negative: SQLite's division rounds towards zero.
    private string Period(string time) =>
        (options.Every.Kind, Size) switch
        {
            (PeriodKind.Months, 12) => $"CAST(strftime('%Y', {time}) AS INTEGER)",
            (PeriodKind.Months, var months) => $"(strftime('%Y', {time}) * 12 + strftime('%m', {time}) - 1) / {months}",
            (PeriodKind.Days, var days) =>
                $"CAST(julianday(date({time})) - julianday('0001-01-01') AS INTEGER) / {days}",
            (_, var seconds) => $"{Seconds(time)} / {seconds}",
        };

    private static string Seconds(string time) => $"({Instant(time)} - strftime('%s', '0001-01-01'))";

    private static string Instant(string time) => $"strftime('%s', {time}) - 60 * coalesce(utc_offset, 0)";
}
