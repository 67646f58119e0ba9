using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;
using MathNet.Numerics;

namespace DynRd.Statistics.Estimation;

/// <summary>The estimator of one subgroup's own panel.</summary>
internal sealed record SubgroupEstimator(string Name, long Units, Estimator Estimator);

/// <summary>Subgroups share no units, so each is a panel of its own and their estimates are independent.</summary>
internal static class Subgroups
{
    /// <summary>An estimator for each subgroup that has units, in the order of their names.</summary>
    public static List<SubgroupEstimator> Of(IPanelSource source, EstimateOptions options)
    {
        var estimators = new List<SubgroupEstimator>();
        for (int number = 0; number < source.Shape.Subgroups.Count; number++)
        {
            Subgroup subgroup = source.Shape.Subgroups[number];
            if (subgroup.Units > 0)
            {
                estimators.Add(
                    new SubgroupEstimator(
                        subgroup.Name,
                        subgroup.Units,
                        new Estimator(SubgroupView.Of(source, number), options)
                    )
                );
            }
        }

        estimators.Sort((one, other) => string.CompareOrdinal(one.Name, other.Name));
        return estimators;
    }

    /// <summary>
    /// Wald's Σ(τ − τ̄)²/se², with τ̄ the precision-weighted mean; null without two estimates to compare.
    /// </summary>
    public static SubgroupTest? Test(IReadOnlyList<Estimate> estimates)
    {
        Measured[] effects = [.. estimates.Select(estimate => estimate.Centre())];
        if (effects.Length < 2 || effects.Any(effect => effect.StdError == 0))
            return null;
        double precision = effects.Sum(effect => 1 / (effect.StdError * effect.StdError));
        double mean = effects.Sum(effect => effect.Value / (effect.StdError * effect.StdError)) / precision;
        double statistic = effects.Sum(effect => Math.Pow((effect.Value - mean) / effect.StdError, 2));
        int degreesOfFreedom = effects.Length - 1;
        return new SubgroupTest
        {
            Method = estimates[0].Method,
            Gamma = estimates[0].Gamma,
            Statistic = statistic,
            DegreesOfFreedom = degreesOfFreedom,
            PValue = SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, statistic / 2),
        };
    }
}
