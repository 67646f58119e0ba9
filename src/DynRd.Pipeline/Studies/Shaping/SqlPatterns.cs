using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>What must be read from the text of SQL, because SQLite's authorizer does not report it.</summary>
internal static partial class SqlPatterns
{
    /// <summary>The tables declared as <c>IF NOT EXISTS name (columns)</c>, which outlive a run.</summary>
    public static HashSet<string> LastingTables(string sql) =>
        Names(
            Creation()
                .Matches(sql)
                .Where(match =>
                    match.Groups["unless"].Success && match.Groups["columns"].Success && match.Groups["table"].Success
                )
        );

    /// <summary>The tables, views, indexes and triggers that any CREATE names.</summary>
    public static HashSet<string> Created(string sql) => Names(Creation().Matches(sql));

    /// <summary>The tables and views made as <c>IF NOT EXISTS name AS</c>, which does nothing if they do.</summary>
    public static HashSet<string> CreatedIfAbsent(string sql) =>
        Names(Creation().Matches(sql).Where(match => match.Groups["unless"].Success && match.Groups["as"].Success));

    /// <summary>The authorizer does not see arguments, such as the one in <c>date('now')</c>.</summary>
    public static bool MayReadClock(string sql) => Clock().IsMatch(sql);

    private static HashSet<string> Names(IEnumerable<Match> matches) =>
        new(matches.Select(match => match.Groups["name"].Value), StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(
        """
            \bCREATE \s+ ((?<table>TABLE) | VIEW | (UNIQUE \s+)? INDEX | TRIGGER) \s+
            (?<unless>IF \s+ NOT \s+ EXISTS \s+)?
            (main\.)? (["`'\[] (?<name>[^"`'\]]+) . | (?<name>[\w$]+))
            (\s | --.* | /\*[\s\S]*?\*/)*
            ((?<columns>\() | (?<as>AS\b))?
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Creation();

    // The words for the present or the zone, and the date functions called without a time, which take the present.
    [GeneratedRegex(
        """
            \b(now|subsec|subsecond|localtime|utc)\b
            | \b(date|time|datetime|julianday|unixepoch) \s* \( \s* \)
            | \bstrftime \s* \( \s* '[^']*' \s* \)
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Clock();
}
