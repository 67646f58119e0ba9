using System.Runtime.CompilerServices;

namespace DynRd.Statistics.Panels;

/// <summary>
/// How much each row counts, before any kernel. Every fit, pilot, density and check asks <see cref="Of"/>.
/// </summary>
internal sealed class RowWeights
{
    private readonly double[] byPeriod;

    /// <param name="discount">γ, or 1 where all periods count alike.</param>
    /// <param name="periods">How many periods the panel has.</param>
    public RowWeights(double discount, int periods)
    {
        Discount = discount;
        byPeriod = Discounts.Powers(discount, periods);
        int firstUnweighted = Array.IndexOf(byPeriod, 0);
        WeightedPeriods = firstUnweighted < 0 ? periods : firstUnweighted;
    }

    public double Discount { get; }

    /// <summary>How many periods, from the first, can have a positive weight.</summary>
    public int WeightedPeriods { get; }

    /// <summary>γᵗ, the first factor of w in the paper's equation (11).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(PanelBlock block, int row) => byPeriod[block.Period[row]];
}
