using DynRd.Statistics;
using static DynRd.Statistics.Advice;
using static DynRd.Statistics.Message;
using static DynRd.Statistics.Wording;

namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes on a panel's codes, ranges and cutoffs. A column is running or outcome.</summary>
internal static class MeasureNotes
{
    private const int MostCodesNamed = 8;

    private static readonly NoteKind OtherRevisionKind = new(
        "icd-revision",
        "A list of codes finds records of one ICD revision only, though the extract also has the other."
    );

    public static Note OtherRevision(string optionKey, string found, string missed, string example) =>
        OtherRevisionKind.Saying(
            $"{Option(optionKey)} finds {Public(found)} codes only, but some records are coded in {Public(missed)}, "
                + $"and none of those counts. Add the codes of that revision, in the form {Public(example)}."
        );

    private static readonly NoteKind UnmatchedCodesKind = new(
        "unmatched-codes",
        "Some codes of a list match no record. The others were used."
    );

    public static Note UnmatchedCodes(string optionKey, IReadOnlyList<string> unmatched, int given)
    {
        string more = unmatched.Count > MostCodesNamed ? " and others" : "";
        return UnmatchedCodesKind.Saying(
            $"Of the {Count(given)} codes of {Option(optionKey)}, no record has {Count(unmatched.Count)}: "
                + $"{string.Join(", ", unmatched.Take(MostCodesNamed))}{more}. Check them with dynrd codes."
        );
    }
}
