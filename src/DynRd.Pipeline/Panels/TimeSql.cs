namespace DynRd.Pipeline.Panels;

/// <summary>
/// How a panel orders records in time. In its work tables each has a local <c>time</c>, and an <c>instant</c> in UTC
/// that is NULL if the source gave only a date.
/// </summary>
internal static class TimeSql
{
    /// <summary>Stands for the end of what has none yet. Centuries can be added to it.</summary>
    public const string Never = "'9000-01-01T23:59:59'";

    /// <summary>
    /// That one record is known to come before another: by the clock if both have one, else by the day. A record that
    /// is not known to come before a reading is taken to follow it, so what a reading led to never bars that reading.
    /// </summary>
    public static string Before(string first, string second) =>
        $"coalesce({first}.instant < {second}.instant, date({first}.time) < date({second}.time))";

    /// <summary>That two records share a day, and one has no clock time to tell which came first.</summary>
    public static string Unordered(string first, string second) =>
        $"{first}.instant + {second}.instant IS NULL AND date({first}.time) = date({second}.time)";

    /// <summary>A number by which to sort records of one kind. A date alone is the start of its day.</summary>
    public static string Order(string record) => $"coalesce({record}.instant, unixepoch({record}.time))";

    /// <summary>The latest local time at which a record can have happened.</summary>
    public static string Latest(string record) =>
        $"iif({record}.instant IS NULL, {EndOfDay($"{record}.time")}, {record}.time)";

    public static string EndOfDay(string time) => $"date({time}) || 'T23:59:59'";

    /// <summary>The instant of a row of the extract, whose column <c>utc_offset</c> goes with the time.</summary>
    public static string InstantOf(string time, string isTimed) =>
        $"iif({isTimed}, {UnixTime(time, "utc_offset")}, NULL)";

    /// <summary>Seconds since 1970 in UTC, from a local time and its offset in minutes.</summary>
    public static string UnixTime(string time, string offset) => $"unixepoch({time}) - 60 * coalesce({offset}, 0)";

    /// <summary>A local time so much later, spelt as the tables spell it.</summary>
    public static string Plus(string time, Duration length) =>
        $"strftime('%Y-%m-%dT%H:%M:%S', {time}, {length.Modifier})";
}
