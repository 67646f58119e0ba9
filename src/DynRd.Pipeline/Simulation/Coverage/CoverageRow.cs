using DynRd.Statistics;
using MathNet.Numerics.Statistics;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>
/// How one method and interval did over the replications, at one γ and sample size. Shares are of all replications, so
/// a failure counts against coverage and power. Means and medians are of those that did not fail, and null when all
/// did.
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

    /// <summary>The share that got the note on informative gaps; null under a rule that never raises it.</summary>
    public double? InformativeGapsRate { get; init; }

    /// <summary>By the check's name; empty without diagnostics.</summary>
    public IReadOnlyDictionary<string, CheckRate> Checks { get; init; } = new Dictionary<string, CheckRate>();

    /// <summary>
    /// A row for each γ, method and interval. The static method has no γ, and is set against the τ of each.
    /// </summary>
    public static IEnumerable<CoverageRow> Summarise(
        Variant variant,
        int units,
        Trial[][] replications,
        IReadOnlyList<Truth> truths
    )
    {
        ILookup<(Method, double?, Interval), Trial> trialsByCell = replications
            .SelectMany(trials => trials)
            .ToLookup(trial => (trial.Method, trial.Gamma, trial.Interval));
        foreach ((double? gamma, Method method, Interval interval) in variant.Cells)
        {
            Truth? truth = truths.FirstOrDefault(each => each.Gamma == gamma);
            var row = new CoverageRow(variant.Name, method, interval, gamma, units, replications.Length)
            {
                Truth = truth,

                // Only the static method can lack a γ, and its target is the same at any.
                Target = (truth ?? truths[0]).Target(method),
            };
            double? fittedGamma = method == Method.Static ? null : gamma;
            yield return row.WithResultsOf([.. trialsByCell[(method, fittedGamma, interval)]]);
        }
    }

    /// <summary>√(p(1 − p)/n), the Monte Carlo standard error of a share of the replications.</summary>
    public double? ErrorOf(double? share) => share is { } p ? Math.Sqrt(p * (1 - p) / Replications) : null;

    private CoverageRow WithResultsOf(Trial[] trials)
    {
        Trial[] fitted = Array.FindAll(trials, trial => trial.Failure is null);
        double? Mean(Func<Trial, double?> value) => Statistic(fitted.Select(value), ArrayStatistics.Mean);
        double? Median(Func<Trial, double?> value) => Statistic(fitted.Select(value), ArrayStatistics.MedianInplace);
        string[] checks = [.. trials.SelectMany(trial => trial.CheckNames()).Distinct()];
        bool testsGaps = trials.Any(trial => trial.InformativeGaps is not null);

        return this with
        {
            Coverage = ShareCovering(fitted, Truth?.Effect),
            TargetCoverage = ShareCovering(fitted, Target),
            MedianWidth = Median(trial => trial.Width()),
            MeanEstimate = Mean(trial => trial.Estimate),
            MedianEstimate = Median(trial => trial.Estimate),
            StdDev = Statistic(fitted.Select(trial => trial.Estimate), ArrayStatistics.StandardDeviation),
            MedianStdError = Median(trial => trial.StdError),
            MedianBandwidth = Median(trial => trial.Bandwidth),
            Power = Share(fitted.Count(trial => !trial.Covers(0))),
            Unbounded = fitted.Count(trial => double.IsInfinity(trial.Width())),
            Failures = trials.Length - fitted.Length,
            FirstFailure = Array.Find(trials, trial => trial.Failure is not null)?.Failure,
            MeanOutcomePerCutoffUnit = Mean(trial => trial.OutcomePerCutoffUnit),
            MeanTreatmentsPerCutoffUnit = Mean(trial => trial.TreatmentsPerCutoffUnit),
            InformativeGapsRate = testsGaps ? Share(trials.Count(trial => trial.InformativeGaps == true)) : null,
            Checks = checks.ToDictionary(check => check, check => RateOf(check, trials)),
        };
    }

    private double Share(int count) => (double)count / Replications;

    private double? ShareCovering(Trial[] fitted, double? effect) =>
        effect is null ? null : Share(fitted.Count(trial => trial.Covers(effect.Value)));

    private CheckRate RateOf(string check, Trial[] trials)
    {
        int rejections = trials.Count(trial => trial.StatusOf(check) is DiagnosticStatus.Warn or DiagnosticStatus.Fail);
        int notEvaluated = trials.Count(trial => trial.StatusOf(check) == DiagnosticStatus.NotEvaluated);
        return new CheckRate(Share(rejections), notEvaluated);
    }

    /// <summary>A statistic of the known values; null if there are none, or if it is not finite.</summary>
    private static double? Statistic(IEnumerable<double?> values, Func<double[], double> statistic)
    {
        double[] known = [.. values.OfType<double>()];
        if (known.Length == 0)
            return null;
        double result = statistic(known);
        return double.IsFinite(result) ? result : null;
    }
}
