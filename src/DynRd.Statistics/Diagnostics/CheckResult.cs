using DynRd.Statistics.Estimation;

namespace DynRd.Statistics.Diagnostics;

/// <summary>What a check measured, before a threshold is applied.</summary>
internal sealed record CheckResult
{
    /// <summary>
    /// Where a standard error is zero, it is taken as this share of the jump, to keep their ratio finite.
    /// </summary>
    private const double LeastRelativeError = 1e-10;

    /// <summary>The measure; null where it is unbounded.</summary>
    public double? Statistic { get; init; }

    /// <summary>For a test, its p-value, which is then what the thresholds apply to.</summary>
    public double? PValue { get; init; }

    /// <summary>A sentence on what was found.</summary>
    public required Message Found { get; init; }

    /// <summary>A sentence on what to do if the check does not pass.</summary>
    public Message Remedy { get; init; } = Message.Empty;

    /// <summary>What a report says of a pass, where <see cref="Found"/> is private.</summary>
    public string? PublicPass { get; init; }

    /// <summary>What it says otherwise.</summary>
    public string? PublicDoubt { get; init; }

    public IReadOnlyList<Estimate> Curve { get; init; } = [];

    /// <summary>The p-value of the largest of several z statistics, by Šidák's adjustment.</summary>
    public static double PValueOfLargest(double z, int comparisons)
    {
        // For tiny values the exact form rounds to 0, and Bonferroni's equals it.
        const double Tiny = 1e-8;
        double smallest = Intervals.PValueOfZ(z);
        return smallest * comparisons < Tiny ? smallest * comparisons : 1 - Math.Pow(1 - smallest, comparisons);
    }

    public static double PositiveError(double jump, double stdError) =>
        Math.Max(stdError, Math.Abs(jump) * LeastRelativeError);
}
