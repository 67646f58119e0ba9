using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>The SQL that numbers the period in which a record falls.</summary>
/// <remarks>
/// Days and seconds count from Monday 0001-01-01, so that none is negative: SQLite's division rounds towards zero.
/// </remarks>
internal sealed class PeriodSql(PeriodLength every)
{
    private const long MonthsInYear = 12;

    // A sensor's reading is meant for a period if it is within half a minute, and a tenth of a period, of its start.
    private const long MostJitterSeconds = 30;
    private const long PeriodOverMostJitter = 10;

    /// <summary>More periods than this between two readings near a start begin a new stretch of wear.</summary>
    private const long LongestPause = 12;

    private readonly long size = (long)every.Size;

    /// <summary>Whether periods are short enough for a sensor's reading to come just before its own.</summary>
    public bool CanOpenEarly => JitterSeconds > 0;

    /// <summary>A record's period, in a query that has <see cref="JoinEarlyOpenings"/>.</summary>
    public string OfRecord => CanOpenEarly ? $"coalesce(early.next, {Of("time")})" : Of("time");

    /// <summary>Joins a record to the next period if that has already opened. Empty where none can.</summary>
    public string JoinEarlyOpenings =>
        CanOpenEarly
            ? $"\n    LEFT JOIN early ON early.unit = patient AND early.next = {Of("time")} + 1"
                + $" AND early.opens <= {Seconds("time")}"
            : "";

    private long JitterSeconds =>
        every.Kind == PeriodKind.Seconds ? Math.Min(MostJitterSeconds, size / PeriodOverMostJitter) : 0;

    /// <summary>Seconds since 1970 in UTC, from a column of local times.</summary>
    public static string UnixTime(string time) => $"strftime('%s', {time}) - 60 * coalesce(utc_offset, 0)";

    /// <summary>The period that a column of times falls in, by the calendar or the clock alone.</summary>
    public string Of(string time) =>
        every.Kind switch
        {
            PeriodKind.Months when size == MonthsInYear => $"CAST(strftime('%Y', {time}) AS INTEGER)",
            PeriodKind.Months => $"(strftime('%Y', {time}) * {MonthsInYear} + strftime('%m', {time}) - 1) / {size}",
            PeriodKind.Days => $"CAST(julianday(date({time})) - julianday('0001-01-01') AS INTEGER) / {size}",
            _ => $"{Seconds(time)} / {size}",
        };

    /// <summary>
    /// Common table expressions that end in <c>early</c>: the periods that open early, and when. A period does if its
    /// one reading near the start comes before it, in a stretch of wear in which some other comes on time or after.
    /// </summary>
    public string EarlyOpenings(Measure running, Measure outcome)
    {
        const string Comment =
            "-- Where a sensor's clock wavers around the starts of periods, a period opens early, with the reading "
            + "that is meant for it.";
        const string InOrder = "(PARTITION BY patient, role ORDER BY next)";
        string wavers = $"max(moment >= next * {size}) OVER (PARTITION BY patient, role, stretch)";
        return $"""
            {Comment}
            near_starts AS (
                SELECT patient, role, (second + {JitterSeconds}) / {size} AS next, min(second) AS moment
                FROM ({ReadingTimes(running, outcome)})
                WHERE (second + {JitterSeconds}) % {size} <= {2 * JitterSeconds}
                GROUP BY patient, role, next
                HAVING min(second) = max(second)
            ),
            stretches AS (
                SELECT *, count(*) FILTER (WHERE pause > {LongestPause}) OVER {InOrder} AS stretch
                FROM (SELECT *, next - lag(next) OVER {InOrder} AS pause FROM near_starts)
            ),
            early AS MATERIALIZED (
                SELECT patient AS unit, next, min(moment) AS opens
                FROM (SELECT *, {wavers} AS wavers FROM stretches)
                WHERE wavers AND moment < next * {size}
                GROUP BY patient, next
            )
            """;
    }

    private static string ReadingTimes(Measure running, Measure outcome)
    {
        string second = Seconds("time");
        string ofRunning =
            $"SELECT patient, 'running' AS role, {second} AS second FROM readings WHERE {running.FilterSql}";
        if (outcome.HasSameReadingsAs(running))
            return ofRunning;
        return $"""
            {ofRunning}
                      UNION ALL
                      SELECT patient, 'outcome', {second} FROM readings WHERE {outcome.FilterSql}
            """;
    }

    private static string Seconds(string time) => $"({UnixTime(time)} - strftime('%s', '0001-01-01'))";
}
