using DynRd.Statistics.Panels;
using MathNet.Numerics;

namespace DynRd.Statistics.Estimation;

internal sealed record SubgroupEstimator(string Name, Estimator Estimator);

/// <summary>Subgroups share no units, so each is a panel of its own and their estimates are independent.</summary>
internal static class Subgroups
{
    /// <summary>An estimator for each subgroup, in the order of their names.</summary>
    public static List<SubgroupEstimator> Of(IPanelSource source, EstimateOptions options) =>
        [
            .. source
                .Shape.Subgroups.Select(
                    (subgroup, number) =>
                        new SubgroupEstimator(subgroup.Name, new(Only(source, number, subgroup), options))
                )
                .Where(each => each.Estimator.Source.Shape.Units > 0)
                .OrderBy(each => each.Name, StringComparer.Ordinal),
        ];

    /// <summary>Σ(τ − τ̄)²/se², with τ̄ the precision-weighted mean; null without two estimates to compare.</summary>
    public static SubgroupTest? Test(IReadOnlyList<Estimate> estimates)
    {
        (double Value, double StdError)[] parts = [.. estimates.Select(estimate => estimate.Centre())];
        if (parts.Length < 2 || parts.Any(part => part.StdError == 0))
            return null;
        double mean =
            parts.Sum(p => p.Value / (p.StdError * p.StdError)) / parts.Sum(p => 1 / (p.StdError * p.StdError));
        double statistic = parts.Sum(p => Math.Pow((p.Value - mean) / p.StdError, 2));
        return new()
        {
            Method = estimates[0].Method,
            Gamma = estimates[0].Gamma,
            Statistic = statistic,
            DegreesOfFreedom = parts.Length - 1,
            PValue = SpecialFunctions.GammaUpperRegularized((parts.Length - 1) / 2.0, statistic / 2),
        };
    }

    private static PanelView Only(IPanelSource source, int number, Subgroup subgroup) =>
        new(
            source,
            () =>
                new RowPicker(
                    (block, unit) =>
                        (
                            block.UnitStart[unit],
                            block.Subgroup[unit] == number ? block.UnitStart[unit + 1] - block.UnitStart[unit] : 0
                        )
                ).Map,
            source.Shape with
            {
                Units = subgroup.Units,
                Rows = subgroup.Rows,
                Subgroups = [],
            }
        );
}
