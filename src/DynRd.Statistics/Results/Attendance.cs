namespace DynRd.Statistics;

/// <summary>
/// The share of outcomes that were seen just on each side of the cutoff, and the test that the two are equal.
/// </summary>
internal sealed record SeenJump(double Untreated, double Treated, double Z);

/// <summary>Which outcomes were seen, before any row was dropped or filled in.</summary>
/// <param name="Outcomes">The periods of all trajectories, skipped ones included.</param>
/// <param name="Seen">Those whose outcome was seen.</param>
/// <param name="UnitsWithGaps">The units that lack any outcome.</param>
internal sealed record Attendance(long Outcomes, long Seen, long UnitsWithGaps)
{
    /// <summary>
    /// For each row's own outcome; null if that does not vary near the cutoff, or cannot be measured.
    /// </summary>
    public SeenJump? Own { get; init; }

    /// <summary>For the next period's outcome, among the rows that have a next period.</summary>
    public SeenJump? Next { get; init; }

    /// <summary>For the outcomes of the row and its next few periods.</summary>
    public SeenJump? Ahead { get; init; }
}
