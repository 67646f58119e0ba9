using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>One way of analysing every sample.</summary>
/// <param name="Name">What the output calls it; null when a run has no variants.</param>
/// <param name="Options">The estimator's options, whose own interval is not used.</param>
/// <param name="Intervals">The intervals to form from each fit.</param>
internal sealed record Variant(string? Name, EstimateOptions Options, IReadOnlyList<Interval> Intervals)
{
    /// <summary>The fits that a sample needs. A source holds one γ's sums at a time, so γ changes slowest.</summary>
    public IEnumerable<(Method Method, double? Gamma)> Fits
    {
        get
        {
            if (Methods.Contains(Method.Static))
                yield return (Method.Static, null);
            foreach (double? gamma in Gammas)
            {
                foreach (Method method in Methods.Where(method => method != Method.Static))
                    yield return (method, gamma);
            }
        }
    }

    /// <summary>The rows of the output, in order. Their γ is null only when the options give none.</summary>
    public IEnumerable<(double? Gamma, Method Method, Interval Interval)> Cells =>
        from gamma in Gammas.DefaultIfEmpty()
        from method in Methods
        from interval in Intervals
        select (gamma, method, interval);

    private IEnumerable<double?> Gammas => Options.Gamma.Distinct().Cast<double?>();

    private IEnumerable<Method> Methods => Options.Methods.Distinct();
}
