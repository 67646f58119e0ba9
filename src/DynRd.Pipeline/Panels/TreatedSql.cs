using static DynRd.Pipeline.Panels.TimeSql;
using static DynRd.Pipeline.Panels.WorkTable;

namespace DynRd.Pipeline.Panels;

/// <summary>The steps from records or courses of treatment to the periods that count as treated.</summary>
internal sealed class TreatedSql(PanelSources sources)
{
    private readonly PanelOptions options = sources.Options;
    private readonly PeriodSql periods = sources.Periods;

    /// <summary>The table in which each row is one start of treatment.</summary>
    public string Starts => options.JoinsRefills ? "dynrd_courses" : "dynrd_given";

    private bool CountsExposure => options.Counting == TreatmentCounts.Exposure;

    public IEnumerable<WorkTable> Tables()
    {
        if (options.TreatmentWithin is { } within)
            yield return Prompted(within);
        if (options.HasTreatment)
            yield return Treated();
    }

    /// <remarks>A record whose clock is in another zone may follow a reading of the next period.</remarks>
    private WorkTable Prompted(Duration within)
    {
        string owner = options.IsPerStay ? "patient" : "unit";

        // Visits are numbered within each stay, so their numbers do not order a patient's readings.
        bool periodsAreInOrder = !(options.IsPerStay && options.IsByVisit);
        string notLater = $"AND r.period <= 1 + {Indent(periods.Of(Latest("t"), "t", "t.unit"), 4)}";
        string order = Lines(
            ",",
            9,
            If(periodsAreInOrder, "r.period DESC"),
            If(options.IsPerStay, $"{Order("r")} DESC")
        );
        return new WorkTable(
            "dynrd_prompted",
            $"""
            -- Each start of treatment belongs to the last reading before it, if it comes soon enough.
            CREATE TEMP TABLE dynrd_prompted AS
            SELECT r.unit, r.period, t.time, t.instant,
                   {Unordered("t", "r")} AS is_unordered
            FROM {Starts} AS t
            CROSS JOIN dynrd_running AS r ON (r.unit, r.period) = (
                SELECT r.unit, r.period
                FROM dynrd_running AS r
                WHERE r.{owner} = t.patient AND NOT {Before("t", "r")}
                  {If(periodsAreInOrder, Indent(notLater, 6))}
                ORDER BY {Indent(order, 4)} LIMIT 1)
            WHERE coalesce(t.instant - r.instant <= unixepoch(r.time, {within.Modifier}) - unixepoch(r.time),
                           date(t.time) <= date(r.time, {within.Modifier}));
            """
        );
    }

    private WorkTable Treated()
    {
        string starts = options.TreatmentWithin is null
            ? If(!CountsExposure, PeriodsOfStarts())
            : "SELECT unit, period, time, instant FROM dynrd_prompted";
        string afterEvent = $"""
            WHERE NOT {Indent(EventSql.EndsBefore("t", "t.unit"), 10)}
              {If(CountsExposure, $"AND NOT {Indent(EventSql.EndsBeforePeriodOf("t"), 10)}")}
            """;
        return new WorkTable(
            "dynrd_treated",
            $"""
            -- The periods that count as treated.
            CREATE TEMP TABLE dynrd_treated (unit, period, PRIMARY KEY (unit, period)) WITHOUT ROWID;
            INSERT OR IGNORE INTO dynrd_treated
            SELECT unit, period
            FROM ({UnionAll(6, starts, If(CountsExposure, PeriodsCovered()))}) AS t
            {If(options.HasEvent, afterEvent)}
            ORDER BY unit, period;
            """
        );
    }

    private string PeriodsOfStarts() =>
        $"""
            SELECT unit, {Indent(periods.Of("t"), 7)} AS period, time, instant
            FROM {Starts} AS t
            """;

    private string PeriodsCovered()
    {
        // A course runs on into later stays, but not into one that was over before it began.
        string beforeDischarge = $"CROSS JOIN dynrd_units AS u ON u.unit = s.unit AND {UnitSql.NotAfterEnd("c", "u")}";
        return $"""
            SELECT s.unit, s.first + step.n AS period, c.time, c.instant
            FROM dynrd_courses AS c
            CROSS JOIN dynrd_spans AS s ON s.patient = c.patient
            {If(options.IsPerStay, $"{beforeDischarge}\n    AND (c.unit IS u.unit OR c.ends >= u.time)")}
            CROSS JOIN dynrd_offsets AS step
                ON step.n >= {Indent(periods.Of("c.time", "c", "s.unit"), 8)} - s.first
                AND step.n <= min(s.last, {Indent(periods.Of("c.ends", "c", "s.unit"), 8)}) - s.first
            """;
    }
}
