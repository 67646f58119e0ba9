using DynRd.Statistics;
using DynRd.Statistics.Estimation;
using DynRd.Statistics.Numerics;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>
/// What one method gave on one sample, at one γ and with one interval. It is stored as JSON, so its properties are a
/// contract.
/// </summary>
internal sealed record Trial(Method Method, double? Gamma, Interval Interval)
{
    /// <summary>Why there is no estimate, in the command line's words.</summary>
    public string? Failure { get; init; }

    /// <summary>The estimate that the interval is built on: the local quadratic one for the robust interval.</summary>
    public double? Estimate { get; init; }

    public double? StdError { get; init; }

    public double? CiLower { get; init; }

    public double? CiUpper { get; init; }

    public double? ExcludedLower { get; init; }

    public double? ExcludedUpper { get; init; }

    public double? Bandwidth { get; init; }

    public double? OutcomePerCutoffUnit { get; init; }

    public double? TreatmentsPerCutoffUnit { get; init; }

    /// <summary>With diagnostics, how each check came out.</summary>
    public Dictionary<string, DiagnosticStatus>? Checks { get; init; }

    /// <summary>Whether the note on informative gaps was raised; null under a rule that never raises it.</summary>
    public bool? InformativeGaps { get; init; }

    public static Trial Of(Estimate estimate) =>
        new(estimate.Method, estimate.Gamma, estimate.Interval)
        {
            Estimate = estimate.Centre().Value,
            StdError = estimate.Centre().StdError,
            CiLower = estimate.CiLower,
            CiUpper = estimate.CiUpper,
            ExcludedLower = estimate.ExcludedLower,
            ExcludedUpper = estimate.ExcludedUpper,
            Bandwidth = estimate.Bandwidth,
            OutcomePerCutoffUnit = estimate.OutcomePerCutoffUnit,
            TreatmentsPerCutoffUnit = estimate.TreatmentsPerCutoffUnit,
        };

    /// <summary>Whether the confidence set of a trial that did not fail holds an effect.</summary>
    public bool Covers(double effect)
    {
        var confidenceSet = new Estimate
        {
            CiLower = CiLower,
            CiUpper = CiUpper,
            ExcludedLower = ExcludedLower,
            ExcludedUpper = ExcludedUpper,
        };
        return confidenceSet.Covers(effect);
    }

    /// <summary>Whether another build found the same, but for rounding and for the wording of a failure.</summary>
    public bool Agrees(Trial other) =>
        (Method, Gamma, Interval) == (other.Method, other.Gamma, other.Interval)
        && (Failure is null) == (other.Failure is null)
        && InformativeGaps == other.InformativeGaps
        && Figures().Zip(other.Figures()).All(pair => AreNear(pair.First, pair.Second))
        && CheckNames().Union(other.CheckNames()).All(check => StatusOf(check) == other.StatusOf(check));

    /// <summary>Infinite when the confidence set is unbounded.</summary>
    public double Width() => (CiUpper - CiLower) ?? double.PositiveInfinity;

    public IEnumerable<string> CheckNames() => Checks is null ? [] : Checks.Keys;

    public DiagnosticStatus StatusOf(string check) =>
        Checks is null ? DiagnosticStatus.NotEvaluated : Checks.GetValueOrDefault(check, DiagnosticStatus.NotEvaluated);

    private static bool AreNear(double? one, double? other) =>
        one is { } first && other is { } second ? Rounding.Agree(first, second) : one == other;

    private double?[] Figures() =>
        [
            Estimate,
            StdError,
            CiLower,
            CiUpper,
            ExcludedLower,
            ExcludedUpper,
            Bandwidth,
            OutcomePerCutoffUnit,
            TreatmentsPerCutoffUnit,
        ];
}
