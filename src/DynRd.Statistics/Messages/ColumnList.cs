using System.Text.RegularExpressions;

namespace DynRd.Statistics;

/// <summary>
/// Whether a message may list the names of columns. Those of a file with no header are its first patient's values.
/// </summary>
internal static partial class ColumnList
{
    private const string UsualWord =
        "(id|pid|mrn|unit|patient|subject|person|participant|member|name|year|month|week|day|date|time|period|visit"
        + "|wave|age|sex|value|score|running|outcome|treatment|code)";

    /// <summary>What a message says in place of the list.</summary>
    public static Message Withheld =>
        $"Its columns are not listed, since their names may be a row of data. If they are, add a header, or load it "
        + $"with {Advice.Option("header_row", 0)}.";

    /// <summary>Whether one is a usual name for a column, or all are written as programs write names.</summary>
    public static bool AreNames(IReadOnlyList<string> names) => names.Any(IsUsual) || names.All(Identifier().IsMatch);

    public static bool IsUsual(string name) => Usual().IsMatch(name);

    // patient, visit_date, PatientID or "Study ID", but not "visit 3" or MRN0042.
    [GeneratedRegex(
        $@"^((\p{{L}}+[_.])*{UsualWord}([_.]\p{{L}}+)*|{UsualWord} ?{UsualWord}|\p{{L}}+ (id|date))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Usual();

    [GeneratedRegex(@"^(column_\d+|[\p{Ll}_.]+(\d[\p{Ll}_.]*)?)$")]
    private static partial Regex Identifier();
}
