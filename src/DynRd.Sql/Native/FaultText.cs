using System.Text.RegularExpressions;

namespace DynRd.Sql.Native;

/// <summary>Keeps the values of rows, which may be patients', out of the messages of a running statement.</summary>
internal static partial class FaultText
{
    private const string LeftOut = "(the text is left out, since it may come from a row)";

    /// <summary>The message of a fault that a statement met while running.</summary>
    /// <param name="code">The primary result code.</param>
    /// <param name="message">SQLite's message.</param>
    /// <param name="isInSchema">Whether a trigger has a text as a literal, and so did not make it from a row.</param>
    public static string WithoutValues(int code, string message, Func<string, bool> isInSchema)
    {
        if (code == ResultCode.Constraint && !NamesConstraint().IsMatch(message) && !isInSchema(message))
            return $"a trigger raised an error {LeftOut}";
        return QuotesArgument().Match(message) is { Success: true } start ? $"{start.Value} {LeftOut}" : message;
    }

    [GeneratedRegex("^(([A-Za-z]+ ){0,2}constraint failed|cannot store [A-Z]+ value in )")]
    private static partial Regex NamesConstraint();

    // All of SQLite's messages that quote an argument of a function, or a full-text query.
    [GeneratedRegex(
        "^(bad JSON path|JSON path error|not an array element|fts5: syntax error|malformed MATCH expression"
            + "|unknown special query|expected integer|parse error in rank function|unrecognized matchinfo"
            + "|no such (column|rowid|cursor|tokenizer)|unknown tokenizer|unable to open database(?=:))"
    )]
    private static partial Regex QuotesArgument();
}
