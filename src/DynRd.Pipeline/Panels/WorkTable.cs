using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Panels;

/// <summary>One step on the way to a panel: a temporary table, and the statements that make it.</summary>
/// <param name="Name">It starts with dynrd_, so it hides no table of the user's.</param>
/// <param name="Sql">A line that an option left blank is dropped when the script is put together.</param>
internal sealed partial record WorkTable(string Name, string Sql)
{
    /// <summary>A part of a statement that only some options need.</summary>
    public static string If(bool isNeeded, string sql) => isNeeded ? sql : "";

    /// <summary>Moves the later lines of some SQL under its first, which stands so many spaces in.</summary>
    public static string Indent(string sql, int spaces) =>
        TextOrBreak().Replace(sql, found => found.Value[0] == '\n' ? "\n" + new string(' ', spaces) : found.Value);

    /// <summary>The parts that are not empty, each on a line of its own after the separator.</summary>
    public static string Lines(string separator, int spaces, params IEnumerable<string> parts) =>
        Indent(string.Join(separator + "\n", parts.Where(part => part != "")), spaces);

    /// <summary>The rows of all the queries that are not empty.</summary>
    public static string UnionAll(int spaces, params IEnumerable<string> queries) =>
        Lines("\nUNION ALL", spaces, queries);

    public static string WithoutBlankLines(string sql) => Indent(sql, 0).TrimEnd();

    // Comments and quoted texts are passed over whole, so that a line break in a user's text stays as it is.
    [GeneratedRegex("""\-\-.*|'[^']*'|"[^"]*"|`[^`]*`|\n( *\n)*""")]
    private static partial Regex TextOrBreak();
}
