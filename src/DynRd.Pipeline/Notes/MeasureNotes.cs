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

    private static readonly NoteKind NearMissesKind = new(
        "near-missed-codes",
        "A list of codes leaves out records that it may have been meant to find, such as E11.9 for E11."
    );

    /// <summary>Each of <paramref name="examples"/> is of one term: "E11 does not find E11.9".</summary>
    public static Note NearMisses(string optionKey, IReadOnlyList<string> examples)
    {
        string more = examples.Count > MostCodesNamed ? $", and {Count(examples.Count - MostCodesNamed)} more" : "";
        return NearMissesKind.Saying(
            $"In {Option(optionKey)}, {string.Join(", ", examples.Take(MostCodesNamed))}{more}. If such records "
                + $"should count, end the code with *, as in E11*, or restore any zeros that a spreadsheet dropped."
        );
    }

    private static readonly NoteKind StraddledKind = new(
        "straddled-cutoff",
        "Converted readings just miss round values, so some may be on the wrong side of the cutoff."
    );

    /// <summary>A round value in the panel's unit, the same as reported in another, and that converted.</summary>
    public static Note Straddled(double round, string unit, double reported, string otherUnit, double converted)
    {
        const int Digits = 6;
        string example = $"{Exact(round)} {unit},{Exact(reported)} {otherUnit}";
        return StraddledKind.Saying(
            $"Converted readings straddle round values: a cutoff of {Exact(round)} {unit} is {Exact(reported)} "
                + $"{otherUnit} as reported, but that converts to {Number(converted, Digits)}, and could fall on the "
                + $"wrong side. Give {Option("running_cutoff")} your cutoff in each unit, in the form '{example}', "
                + $"and estimate with {Option("cutoff", "cutoff")}."
        );
    }

    public static readonly NoteKind CutoffColumnKind = new(
        "cutoff-column",
        "The panel has a cutoff for each reading, which an estimate should use in place of one number."
    );

    public static Note CutoffColumn() =>
        CutoffColumnKind.Saying(
            $"The panel has a cutoff for each reading. Estimate with {Option("cutoff", "cutoff")}: one number for all "
                + $"could put converted readings on the wrong side."
        );

    private static readonly NoteKind OutOfRangeKind = new(
        "out-of-range",
        "Readings outside the range that was given were left out."
    );

    /// <summary><paramref name="outside"/> says where they lie: "below 3 or above 20 %".</summary>
    public static Note OutOfRange(string column, long readings, string outside) =>
        OutOfRangeKind.Saying(
            $"{Option($"{column}_range")} left out {Count(readings, $"{column} reading")} {outside}."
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
