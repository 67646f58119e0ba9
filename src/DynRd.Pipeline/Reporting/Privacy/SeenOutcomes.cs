using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>What a page may say of how many outcomes were seen.</summary>
/// <param name="Share">In words, as <see cref="RoundedShare"/> gives it.</param>
/// <param name="Counts">Null if they are withheld.</param>
internal sealed record SeenOutcomes(string Share, (long Seen, long Outcomes)? Counts)
{
    private const string What = "the outcomes seen";

    /// <summary>Null if no outcome is missing, or even the share is withheld.</summary>
    /// <param name="result">The run.</param>
    /// <param name="gate">The page's gate, to which the run's counts of rows have already been put.</param>
    /// <param name="rowsAreShown">Whether the page has the rows dropped and used.</param>
    public static SeenOutcomes? Of(AnalysisResult result, SmallCounts gate, bool rowsAreShown)
    {
        if (result.Attendance is not { } attendance)
            return null;
        if (!gate.Shows(attendance.UnitsWithGaps, What) || !gate.Shows(attendance.Seen, What))
            return null;

        // Taken from the rows read or used, these counts give the rows that a lead or a gap accounts for. So they need
        // those to be shown, and enough units behind every note.
        bool unitsAreShown = rowsAreShown && result.Notes.All(note => gate.Shows(note.Units, What));
        long[] counts = [attendance.Outcomes, attendance.Seen, attendance.Outcomes - attendance.Seen];
        bool showsCounts = counts.All(count => gate.Rows(count, unitsAreShown, What) is not null);

        string share = RoundedShare.Text((double)attendance.Seen / attendance.Outcomes);
        return new SeenOutcomes(share, showsCounts ? (attendance.Seen, attendance.Outcomes) : null);
    }

    /// <summary>"In all, 14,210 of 19,734 outcomes (72%) were seen".</summary>
    public string InWords() =>
        Counts is (long seen, long outcomes)
            ? $"In all, {Wording.Count(seen)} of {Wording.Count(outcomes, "outcome")} ({Share}) were seen"
            : $"In all, {Share} of outcomes were seen";
}
