using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Fitting;

/// <summary>What adjusting for follow-up knows of a row: N, how long its unit stays, and its usual level.</summary>
/// <param name="meanOutcome">The panel's mean outcome.</param>
/// <param name="horizons">The discounted horizon by period, as <see cref="Sample.Horizons"/>.</param>
internal sealed class FollowUpAdjustment(double meanOutcome, double[]? horizons)
{
    /// <summary>N(t) = Σ γ^(s−t) over the periods s ≥ t of the unit's own trajectory.</summary>
    public double Horizon(PanelBlock block, int row) => HorizonOf(PeriodsLeft(block, row));

    /// <summary>Σγˢ over so many periods.</summary>
    public double HorizonOf(int periods) => horizons is null ? 1 : horizons[^periods];

    public static int PeriodsLeft(PanelBlock block, int row) => (int)block[PanelColumn.PeriodsLeft][row];

    /// <summary>
    /// The mean known outcome, or failing that the panel's. The regressors absorb N times this, so measuring outcomes
    /// from it changes no adjusted jump. It frees the fits that lack those regressors from the outcome's level.
    /// </summary>
    public double Baseline(PanelBlock block, int row)
    {
        double known = block[PanelColumn.MeanKnown][row];
        return double.IsNaN(known) ? meanOutcome : known;
    }

    /// <summary>The panel with Γʸ − N × baseline in place of Γʸ.</summary>
    public IPanelSource FromBaseline(IPanelSource source) =>
        PanelView.Changing(source, PanelColumn.FutureOutcome, SubtractBaseline);

    private void SubtractBaseline(PanelBlock block, Span<double> sums)
    {
        for (int row = 0; row < sums.Length; row++)
            sums[row] -= Baseline(block, row) * Horizon(block, row);
    }
}
