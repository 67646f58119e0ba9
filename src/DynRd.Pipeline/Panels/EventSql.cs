using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Panels.Codes;
using static DynRd.Pipeline.Panels.TimeSql;
using static DynRd.Pipeline.Panels.WorkTable;

namespace DynRd.Pipeline.Panels;

/// <summary>The records that a set of codes names as events.</summary>
/// <param name="Coded">Its diagnoses and procedures; null if it has only the words.</param>
/// <param name="HasDeath">Whether death is one.</param>
/// <param name="HasAdmission">Whether being admitted is one.</param>
internal sealed record EventSet(CodeMatch? Coded, bool HasDeath, bool HasAdmission)
{
    public const string Death = "death";
    public const string Admission = "admission";

    /// <summary>A WITH clause for <c>found</c>, of patient, time, utc_offset, code, is_death and instant.</summary>
    public string With(ExtractContents extract) =>
        $"""
            WITH found AS MATERIALIZED (
                {Indent(Select(extract), 4)}
                ORDER BY patient
            )
            """;

    private string Select(ExtractContents extract)
    {
        string Of(string rows, string code) =>
            $"""
                SELECT patient, time, utc_offset, {code}, 0 AS is_death,
                       {extract.Instant} AS instant
                FROM {rows}
                """;

        string deaths = $"""
            SELECT patient, death_time AS time, utc_offset, '{Death}' AS code, 1 AS is_death,
                   {InstantOf("death_time", "death_timed")} AS instant
            FROM {ExtractContents.People} WHERE death_time NOT NULL
            """;
        return UnionAll(
            0,
            [
                .. (Coded?.Tables ?? []).Select(table => Of($"{table} WHERE {Coded!.Sql(table)}", "code")),
                If(HasAdmission, Of($"{HealthTables.Stays} WHERE kind = 'admission'", "kind AS code")),
                If(HasDeath, deaths),
            ]
        );
    }
}

/// <summary>The steps that make an outcome of events.</summary>
internal sealed class EventSql(PanelSources sources, EventSet events)
{
    /// <summary>The end of a query of the records that count towards the outcome.</summary>
    public const string Counted = "FROM dynrd_unit_events WHERE is_since AND is_followed";

    private const string EveryEvent = $"""
        SELECT unit, period, sum(events)
        FROM (SELECT unit, day, period, max(events) AS events
              FROM (SELECT unit, day, period, max(1, count(DISTINCT instant)) AS events
                    FROM (SELECT unit, code, instant, date(time) AS day,
                                 iif(instant IS NULL, min(period) OVER days, period) AS period
                          {Counted}
                          WINDOW days AS (PARTITION BY unit, date(time)))
                    GROUP BY unit, day, period, code)
              GROUP BY unit, day, period)
        GROUP BY unit, period
        """;

    private readonly PanelOptions options = sources.Options;

    /// <summary>That an event which ends a unit's eligibility is known to come before a record.</summary>
    public static string EndsBefore(string record, string unit) =>
        $"""
            EXISTS (SELECT 1 FROM dynrd_unit_events AS e
                    WHERE e.unit = {unit} AND e.is_final
                      AND {Before("e", record)})
            """;

    /// <summary>That such an event falls in an earlier period than a row does.</summary>
    public static string EndsBeforePeriodOf(string row) =>
        $"""
            EXISTS (SELECT 1 FROM dynrd_unit_events AS e
                    WHERE e.unit = {row}.unit AND e.is_final AND e.period < {row}.period)
            """;

    /// <remarks>An event with only a date is put at the end of its day, since it follows that day's readings.</remarks>
    public WorkTable Events()
    {
        string period = sources.Periods.Of("e.latest", "e", "f.unit");
        if (options.EndsWithEnrolment)
            period = $"min(f.last_period, {period})";
        return new WorkTable(
            "dynrd_unit_events",
            $"""
            -- Each unit's events. Those since its first running value count, while it is followed.
            -- Nothing after a final one is eligible or treated.
            CREATE TEMP TABLE dynrd_unit_events AS
            {events.With(sources.Extract)}
            SELECT *, is_since AND is_followed{If(options.Recurrent, " AND is_death")} AS is_final
            FROM (SELECT f.unit, f.patient, e.time, e.instant, e.code, e.is_death,
                         max(f.first_period, {Indent(period, 17)}) AS period,
                         NOT {Before("e", "f")} AS is_since,
                         {IsFollowed()} AS is_followed
                  FROM (SELECT *, {Latest("e")} AS latest FROM found AS e) AS e
                  CROSS JOIN dynrd_follow_up AS f ON f.patient = e.patient AND NOT f.has_prior);
            CREATE INDEX dynrd_unit_events_by_unit ON dynrd_unit_events (unit, is_final);
            """
        );
    }

    private string IsFollowed()
    {
        const string InSpell = "date(e.time) <= date(f.closes)";
        if (options.IsPerStay)
            return InSpell;
        if (!options.EndsWithEnrolment)
            return "1";
        return events.HasDeath
            ? $"date(e.time) <= date(f.closes, iif(e.is_death, '+{FollowUpSql.DeathLag}', '+0 days'))"
            : InSpell;
    }

    public WorkTable Outcome()
    {
        string comment = options.Recurrent
            ? "The events in each period. A day's records tell of one, unless those of one code differ by the clock."
            : "The period of each unit's first event.";
        string query = options.Recurrent ? EveryEvent : $"SELECT unit, min(period), 1 {Counted} GROUP BY unit";
        return new WorkTable(
            "dynrd_outcome",
            $"""
            -- {comment}
            CREATE TEMP TABLE dynrd_outcome (unit, period, value, PRIMARY KEY (unit, period)) WITHOUT ROWID;
            INSERT INTO dynrd_outcome
            {query};
            """
        );
    }
}
