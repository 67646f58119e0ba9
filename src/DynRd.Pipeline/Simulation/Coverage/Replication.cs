using DynRd.Statistics;
using DynRd.Statistics.Estimation;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>Analyses one sample with the estimator that users run.</summary>
internal static class Replication
{
    public static Trial[] Run(Sample sample, Variant variant, CancellationToken cancellation)
    {
        ArraySource source = sample.Source(variant.Options, cancellation);
        EstimateOptions options = variant.Options with { Interval = Interval.Conventional };
        Estimator plain = new(source, options),
            robust = new(source, options with { Interval = Interval.Robust });
        List<Trial> trials = [];
        foreach ((Method method, double? gamma) in variant.Fits)
        {
            (Estimate? Estimate, string? Failure) Fit(Estimator estimator)
            {
                try
                {
                    return (estimator.Estimate(method, gamma), null);
                }
                catch (DynRdException fault)
                {
                    return (null, fault.Message);
                }
            }

            // A robust fit serves every interval, but its failure is no failure of the others.
            (Estimate? Estimate, string? Failure) quadratic = variant.Intervals.Contains(Interval.Robust)
                ? Fit(robust)
                : default;
            (Estimate? Estimate, string? Failure) linear = quadratic.Estimate is null ? Fit(plain) : quadratic;
            Dictionary<string, DiagnosticStatus>? checks =
                options.Diagnostics && linear.Estimate is not null ? Check(source, options, method, gamma) : null;
            foreach (Interval interval in variant.Intervals)
            {
                (Estimate? estimate, string? failure) = interval == Interval.Robust ? quadratic : linear;
                Trial trial = estimate is null
                    ? new(method, gamma, interval) { Failure = failure }
                    : Trial.Of(estimate.WithInterval(interval));
                trials.Add(trial with { Checks = checks });
            }
        }

        return [.. trials];
    }

    private static Dictionary<string, DiagnosticStatus> Check(
        ArraySource source,
        EstimateOptions options,
        Method method,
        double? gamma
    ) =>
        Analysis
            .Run(source, options with { Methods = [method], Gamma = gamma is { } one ? [one] : [] })
            .Diagnostics.ToDictionary(check => check.Name, check => check.Status);
}
