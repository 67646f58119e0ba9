namespace DynRd.Statistics.Diagnostics;

/// <summary>What a check measured, before a threshold is applied.</summary>
/// <param name="Statistic">The measure; null where it is unbounded.</param>
/// <param name="PValue">For a test, its p-value, which is then what the thresholds apply to.</param>
/// <param name="Found">A sentence on what was found.</param>
/// <param name="Remedy">A sentence on what to do if the check does not pass.</param>
internal sealed record Verdict(double? Statistic, double? PValue, string Found, string Remedy)
{
    public IReadOnlyList<Estimate> Curve { get; init; } = [];

    /// <summary>Šidák's adjustment of the smallest of several p-values.</summary>
    public static double Adjust(double smallest, int comparisons) =>
        smallest * comparisons < 1e-8 ? smallest * comparisons : 1 - Math.Pow(1 - smallest, comparisons);
}
