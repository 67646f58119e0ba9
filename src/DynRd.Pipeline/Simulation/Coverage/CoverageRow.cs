using DynRd.Statistics;
using MathNet.Numerics.Statistics;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>How often a check on the design objected.</summary>
/// <param name="RejectionRate">The share of all replications in which it warned or failed: for a test, p under 0.05 by default.</param>
/// <param name="NotEvaluated">The replications in which it could not run.</param>
internal sealed record CheckRate(double RejectionRate, int NotEvaluated);

/// <summary>
/// How one method and interval did over the replications, at one γ and sample size. Shares are of all replications, so a failure counts
/// against coverage and power. Means and medians are of those that did not fail, and null when all did.
/// </summary>
internal sealed record CoverageRow(
    string? Variant,
    Method Method,
    Interval Interval,
    double? Gamma,
    int Units,
    int Replications
)
{
    /// <summary>τ at this γ; null when there is no γ.</summary>
    public Truth? Truth { get; init; }

    public double? Coverage { get; init; }

    /// <summary>What the method itself estimates, where that is known.</summary>
    public double? Target { get; init; }

    public double? TargetCoverage { get; init; }

    /// <summary>Null also when half of the sets are unbounded.</summary>
    public double? MedianWidth { get; init; }

    public double? MeanEstimate { get; init; }

    public double? MedianEstimate { get; init; }

    public double? StdDev { get; init; }

    public double? MedianStdError { get; init; }

    public double? MedianBandwidth { get; init; }

    /// <summary>The share of sets that exclude 0.</summary>
    public double Power { get; init; }

    public int Unbounded { get; init; }

    public int Failures { get; init; }

    public string? FirstFailure { get; init; }

    public double? MeanOutcomePerCutoffUnit { get; init; }

    public double? MeanTreatmentsPerCutoffUnit { get; init; }

    /// <summary>By the check's name; empty without diagnostics.</summary>
    public IReadOnlyDictionary<string, CheckRate> Checks { get; init; } = new Dictionary<string, CheckRate>();

    /// <summary>A row for each γ, method and interval. The static method has no γ, and is set against the τ of each.</summary>
    public static IEnumerable<CoverageRow> Summarise(
        Variant variant,
        int units,
        Trial[][] replications,
        IReadOnlyList<Truth> truths
    )
    {
        ILookup<(Method, double?, Interval), Trial> cells = replications
            .SelectMany(trials => trials)
            .ToLookup(t => (t.Method, t.Gamma, t.Interval));
        return from gamma in variant.Options.Gamma.Distinct().Select(gamma => (double?)gamma).DefaultIfEmpty()
            from method in variant.Options.Methods.Distinct()
            from interval in variant.Intervals
            let truth = truths.FirstOrDefault(truth => truth.Gamma == gamma)
            let target = (truth ?? truths[0]).Target(method)
            select new CoverageRow(variant.Name, method, interval, gamma, units, replications.Length)
            {
                Truth = truth,
                Target = target,
            }.Over([.. cells[(method, method == Method.Static ? null : gamma, interval)]]);
    }

    /// <summary>The Monte Carlo standard error of a share of the replications.</summary>
    public double? ErrorOf(double? share) => share is { } p ? Math.Sqrt(p * (1 - p) / Replications) : null;

    private CoverageRow Over(Trial[] trials)
    {
        Trial[] fitted = Array.FindAll(trials, trial => trial.Failure is null);
        double Share(Func<Trial, bool> holds) => (double)trials.Count(holds) / Replications;
        double? Covering(double? effect) => effect is { } value ? Share(trial => trial.Covers(value)) : null;
        double? Summary(Func<Trial, double?> value, Func<double[], double> statistic) =>
            fitted.Select(value).OfType<double>().ToArray() is [_, ..] values
            && statistic(values) is var found
            && double.IsFinite(found)
                ? found
                : null;
        static double Width(Trial trial) => trial.CiUpper - trial.CiLower ?? double.PositiveInfinity;
        static DiagnosticStatus Status(Trial trial, string check) =>
            trial.Checks?.GetValueOrDefault(check, DiagnosticStatus.NotEvaluated) ?? DiagnosticStatus.NotEvaluated;

        return this with
        {
            Coverage = Covering(Truth?.Effect),
            TargetCoverage = Covering(Target),
            MedianWidth = Summary(trial => Width(trial), ArrayStatistics.MedianInplace),
            MeanEstimate = Summary(trial => trial.Estimate, ArrayStatistics.Mean),
            MedianEstimate = Summary(trial => trial.Estimate, ArrayStatistics.MedianInplace),
            StdDev = Summary(trial => trial.Estimate, ArrayStatistics.StandardDeviation),
            MedianStdError = Summary(trial => trial.StdError, ArrayStatistics.MedianInplace),
            MedianBandwidth = Summary(trial => trial.Bandwidth, ArrayStatistics.MedianInplace),
            Power = Share(trial => trial.Failure is null && !trial.Covers(0)),
            Unbounded = fitted.Count(trial => double.IsInfinity(Width(trial))),
            Failures = trials.Length - fitted.Length,
            FirstFailure = Array.Find(trials, trial => trial.Failure is not null)?.Failure,
            MeanOutcomePerCutoffUnit = Summary(trial => trial.OutcomePerCutoffUnit, ArrayStatistics.Mean),
            MeanTreatmentsPerCutoffUnit = Summary(trial => trial.TreatmentsPerCutoffUnit, ArrayStatistics.Mean),
            Checks = trials
                .SelectMany(trial => trial.Checks?.Keys.AsEnumerable() ?? [])
                .Distinct()
                .ToDictionary(
                    check => check,
                    check => new CheckRate(
                        Share(trial => Status(trial, check) is DiagnosticStatus.Warn or DiagnosticStatus.Fail),
                        trials.Count(trial => Status(trial, check) == DiagnosticStatus.NotEvaluated)
                    )
                ),
        };
    }
}
