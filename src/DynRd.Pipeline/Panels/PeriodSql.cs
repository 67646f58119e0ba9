using DynRd.Statistics;
using static DynRd.Pipeline.Panels.WorkTable;

namespace DynRd.Pipeline.Panels;

/// <summary>The SQL that numbers the period in which a record falls.</summary>
/// <remarks>
/// Days and seconds count from Monday 0001-01-01, so that none is negative: SQLite's division rounds towards zero.
/// </remarks>
internal sealed class PeriodSql(PeriodLength every)
{
    private const long MonthsInYear = 12;
    private const long SecondsBefore1970 = 62_135_596_800;

    // A sensor's reading is meant for a period if it is within half a minute, and a tenth of a period, of its start.
    private const long MostJitterSeconds = 30;
    private const long PeriodOverMostJitter = 10;

    /// <summary>More periods than this between two readings near a start begin a new stretch of wear.</summary>
    private const long LongestPause = 12;

    private readonly long size = (long)every.Size;

    /// <summary>Whether periods are short enough for a sensor's reading to come just before its own.</summary>
    public bool CanOpenEarly => JitterSeconds > 0;

    private long JitterSeconds =>
        every.Kind == PeriodKind.Seconds ? Math.Min(MostJitterSeconds, size / PeriodOverMostJitter) : 0;

    /// <summary>The tables that <see cref="Of(string)"/> reads, made from those of readings.</summary>
    public IEnumerable<WorkTable> Tables(IReadOnlyList<string> readings)
    {
        if (every.Kind == PeriodKind.Visit)
            yield return Visits(readings);
        if (CanOpenEarly)
            yield return EarlyOpenings(readings);
    }

    /// <summary>The period of a record that has a unit, a patient, a time and a UTC offset.</summary>
    public string Of(string record) => Of($"{record}.time", record, $"{record}.unit");

    /// <summary>A unit's period for a time on the clock of a record. Before the first visit it is 0.</summary>
    public string Of(string time, string record, string unit)
    {
        if (every.Kind == PeriodKind.Visit)
        {
            return $"""
                coalesce((SELECT period FROM dynrd_visit_days AS v
                          WHERE v.unit = {unit} AND v.day <= date({time}) ORDER BY v.day DESC LIMIT 1), 0)
                """;
        }

        string offset = $"{record}.utc_offset";
        if (!CanOpenEarly)
            return ByClock(time, offset);
        return $"""
            {ByClock(time, offset)}
                + EXISTS (SELECT 1 FROM dynrd_early AS early
                          WHERE early.patient = {record}.patient
                            AND early.next = {ByClock(time, offset)} + 1
                            AND early.opens <= {Seconds(time, offset)})
            """;
    }

    /// <summary>The period that a time falls in, by the calendar or the clock alone.</summary>
    public string ByClock(string time, string offset) =>
        every.Kind switch
        {
            PeriodKind.Months when size == MonthsInYear => Year(time),
            PeriodKind.Months => $"(strftime('%Y', {time}) * {MonthsInYear} + strftime('%m', {time}) - 1) / {size}",
            PeriodKind.Days => $"(unixepoch({time}) + {SecondsBefore1970}) / {size * TimeSpan.SecondsPerDay}",
            _ => $"{Seconds(time, offset)} / {size}",
        };

    /// <summary>The year in which a unit's period starts.</summary>
    public string YearOf(string period, string unit) =>
        every.Kind switch
        {
            PeriodKind.Visit => Year(
                $"(SELECT day FROM dynrd_visit_days AS v WHERE v.unit = {unit} AND v.period = {period})"
            ),
            PeriodKind.Months when size == MonthsInYear => period,
            PeriodKind.Months => $"{period} * {size} / {MonthsInYear}",
            PeriodKind.Days => Year($"{period} * {size * TimeSpan.SecondsPerDay} - {SecondsBefore1970}, 'unixepoch'"),
            _ => Year($"{period} * {size} - {SecondsBefore1970}, 'unixepoch'"),
        };

    public static string Year(string time) => $"CAST(strftime('%Y', {time}) AS INTEGER)";

    private static WorkTable Visits(IReadOnlyList<string> readings)
    {
        IEnumerable<string> days = readings.Select(table =>
            $"SELECT DISTINCT unit, date(time) AS day FROM {table} WHERE unit NOT NULL"
        );
        return new WorkTable(
            "dynrd_visit_days",
            $"""
            -- A visit is a day with a reading of either code.
            CREATE TEMP TABLE dynrd_visit_days (unit, day, period, PRIMARY KEY (unit, day), UNIQUE (unit, period))
            WITHOUT ROWID;
            INSERT INTO dynrd_visit_days
            SELECT unit, day, row_number() OVER (PARTITION BY unit ORDER BY day)
            FROM ({Lines("\nUNION", 6, days)});
            """
        );
    }

    /// <summary>
    /// The periods that open early, and when. A period does if its one reading near the start comes before it, in a
    /// stretch of wear in which some other comes on time or after.
    /// </summary>
    private WorkTable EarlyOpenings(IReadOnlyList<string> readings)
    {
        const string InOrder = "(PARTITION BY patient, role ORDER BY next)";
        string second = Seconds("time", "utc_offset");
        IEnumerable<string> times = readings.Select(
            (table, role) => $"SELECT patient, {role} AS role, {second} AS second\nFROM {table}"
        );
        return new WorkTable(
            "dynrd_early",
            $"""
            -- Where a sensor's clock wavers around the starts of periods, a period opens early, with the reading that
            -- is meant for it.
            CREATE TEMP TABLE dynrd_early (patient, next, opens, PRIMARY KEY (patient, next)) WITHOUT ROWID;
            WITH near_starts AS (
                SELECT patient, role, (second + {JitterSeconds}) / {size} AS next, min(second) AS moment
                FROM ({UnionAll(10, times)})
                WHERE (second + {JitterSeconds}) % {size} <= {2 * JitterSeconds}
                GROUP BY patient, role, next
                HAVING min(second) = max(second)
            ),
            stretches AS (
                SELECT *, count(*) FILTER (WHERE pause > {LongestPause}) OVER {InOrder} AS stretch
                FROM (SELECT *, next - lag(next) OVER {InOrder} AS pause
                      FROM near_starts
                      WHERE patient IN (SELECT patient FROM near_starts WHERE moment < next * {size}))
            )
            INSERT INTO dynrd_early
            SELECT patient, next, min(moment)
            FROM (SELECT *, max(moment >= next * {size}) OVER (PARTITION BY patient, role, stretch) AS wavers
                  FROM stretches)
            WHERE wavers AND moment < next * {size}
            GROUP BY patient, next;
            """
        );
    }

    private static string Seconds(string time, string offset) =>
        $"({TimeSql.UnixTime(time, offset)} + {SecondsBefore1970})";
}
