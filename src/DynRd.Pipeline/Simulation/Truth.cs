using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation;

/// <summary>
/// What an oracle knows at one cutoff, horizon and discount factor. Standard errors are null where nothing was
/// simulated.
/// </summary>
/// <param name="Gamma">The discount factor.</param>
/// <param name="Cutoff">The cutoff that is moved.</param>
/// <param name="Periods">The horizon.</param>
/// <param name="OutcomePerCutoffUnit">The discounted outcome that a unit gains when the cutoff falls by 1.</param>
/// <param name="TreatmentsPerCutoffUnit">The discounted treatments that the same move adds.</param>
internal sealed record Truth(
    double Gamma,
    double Cutoff,
    int Periods,
    double OutcomePerCutoffUnit,
    double TreatmentsPerCutoffUnit
)
{
    public static IReadOnlyList<Field<Truth>> Fields { get; } =
    [
        new("gamma", truth => truth.Gamma),
        new("cutoff", truth => truth.Cutoff),
        new("periods", truth => (long)truth.Periods),
        new("days", truth => (long?)truth.Days),
        new("effect", truth => truth.Effect),
        new("std_error", truth => truth.StdError),
        new("outcome_per_cutoff_unit", truth => truth.OutcomePerCutoffUnit),
        new("outcome_per_cutoff_unit_std_error", truth => truth.OutcomePerCutoffUnitStdError),
        new("treatments_per_cutoff_unit", truth => truth.TreatmentsPerCutoffUnit),
        new("treatments_per_cutoff_unit_std_error", truth => truth.TreatmentsPerCutoffUnitStdError),
        new("static_target", truth => truth.StaticTarget),
        new("naive_target", truth => truth.NaiveTarget),
        new("recursive_target", truth => truth.RecursiveTarget),
    ];

    /// <summary>
    /// τ = (∂Vʸ/∂c) / (∂Vᴬ/∂c), the marginal policy effect of Ghosh and Wager's Section 1.2. It is null when moving the
    /// cutoff changes no treatment.
    /// </summary>
    public double? Effect => TreatmentsPerCutoffUnit == 0 ? null : OutcomePerCutoffUnit / TreatmentsPerCutoffUnit;

    public int? Days { get; init; }

    public double? StdError { get; init; }

    public double? OutcomePerCutoffUnitStdError { get; init; }

    public double? TreatmentsPerCutoffUnitStdError { get; init; }

    public double? StaticTarget { get; init; }

    public double? NaiveTarget { get; init; }

    public double? RecursiveTarget { get; init; }

    /// <summary>What a method tends to in large samples; null where that is not known.</summary>
    public double? Target(Method method) =>
        method switch
        {
            Method.Static => StaticTarget,
            Method.Naive => NaiveTarget,
            Method.Recursive => RecursiveTarget,
            _ => Effect,
        };
}
