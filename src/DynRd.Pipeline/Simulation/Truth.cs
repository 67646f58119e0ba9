using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation;

/// <summary>What an oracle knows at one cutoff, horizon and discount factor. Standard errors are null where nothing was simulated.</summary>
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
        new("gamma", t => t.Gamma),
        new("cutoff", t => t.Cutoff),
        new("periods", t => (long)t.Periods),
        new("days", t => (long?)t.Days),
        new("effect", t => t.Effect),
        new("std_error", t => t.StdError),
        new("outcome_per_cutoff_unit", t => t.OutcomePerCutoffUnit),
        new("outcome_per_cutoff_unit_std_error", t => t.OutcomePerCutoffUnitStdError),
        new("treatments_per_cutoff_unit", t => t.TreatmentsPerCutoffUnit),
        new("treatments_per_cutoff_unit_std_error", t => t.TreatmentsPerCutoffUnitStdError),
        new("static_target", t => t.StaticTarget),
        new("naive_target", t => t.NaiveTarget),
        new("recursive_target", t => t.RecursiveTarget),
    ];

    /// <summary>τ; null when moving the cutoff changes no treatment.</summary>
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
