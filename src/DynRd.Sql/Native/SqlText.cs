namespace DynRd.Sql.Native;

/// <summary>Puts users' text into SQL as text.</summary>
internal static class SqlText
{
    /// <summary>
    /// A name in backticks. SQLite may read a misspelt name in double quotes as a string, and never does so with these.
    /// </summary>
    public static string Name(string name) => $"`{name.Replace("`", "``", StringComparison.Ordinal)}`";

    /// <summary>A string literal, for the places where a parameter cannot go.</summary>
    public static string Literal(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";
}
