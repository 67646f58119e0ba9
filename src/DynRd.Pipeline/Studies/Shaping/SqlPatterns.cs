using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>What must be read from the text of SQL, because SQLite's authorizer does not report it.</summary>
internal static partial class SqlPatterns
{
    /// <summary>The tables declared as <c>IF NOT EXISTS name (columns)</c>, which outlive a run.</summary>
    public static HashSet<string> LastingTables(string sql) =>
        new(LastingTable().Matches(sql).Select(match => match.Groups["name"].Value), StringComparer.OrdinalIgnoreCase);

    /// <summary>The authorizer does not see arguments, such as the one in <c>date('now')</c>.</summary>
    public static bool MayReadClock(string sql) => Clock().IsMatch(sql);

    [GeneratedRegex(
        """TABLE\s+IF\s+NOT\s+EXISTS\s+(main\.)?(["`'\[](?<name>[^"`'\]]+).|(?<name>[\w$]+))\s*\(""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LastingTable();

    // The words that mean the present, and the date functions called without a time, which then take the present.
    [GeneratedRegex(
        """
            \b(now|subsec|subsecond)\b
            | \b(date|time|datetime|julianday|unixepoch) \s* \( \s* \)
            | \bstrftime \s* \( \s* '[^']*' \s* \)
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Clock();
}
