using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>One way of analysing every sample.</summary>
/// <param name="Name">What the output calls it; null when a run has no variants.</param>
/// <param name="Options">The estimator's options, whose own interval is not used.</param>
/// <param name="Intervals">The intervals to form from each fit.</param>
internal sealed record Variant(string? Name, EstimateOptions Options, IReadOnlyList<Interval> Intervals)
{
    /// <summary>The fits that a sample needs. A source holds one γ's sums at a time, so γ changes least often.</summary>
    public IEnumerable<(Method Method, double? Gamma)> Fits =>
        from gamma in Options.Gamma.Select(gamma => (double?)gamma).Prepend(null).Distinct()
        from method in Options.Methods.Distinct()
        where method == Method.Static ? gamma is null : gamma is not null
        select (method, gamma);
}
