namespace DynRd.Statistics.Panels;

/// <summary>
/// Summaries of a unit's strictly earlier rows, as covariates. A unit's first row has none, and holds 0 beside its
/// indicator.
/// </summary>
internal static class History
{
    public static IReadOnlyList<Covariate> Covariates { get; } =
    [
        new("history: first row", IsHistory: true),
        new("history: last outcome", IsHistory: true),
        new("history: mean outcome", IsHistory: true),
        new("history: last treatment", IsHistory: true),
        new("history: mean treatment", IsHistory: true),
    ];

    /// <summary>The columns of <see cref="Covariates"/> for a block in memory.</summary>
    public static double[][] Of(PanelBlock block)
    {
        double[] isFirstRow = new double[block.Rows];
        for (int unit = 0; unit < block.Units; unit++)
            isFirstRow[block.UnitStart[unit]] = 1;
        return [isFirstRow, .. LastAndMean(block, block.Outcome), .. LastAndMean(block, block.Treatment)];
    }

    private static double[][] LastAndMean(PanelBlock block, double[] values)
    {
        double[] last = new double[block.Rows];
        double[] mean = new double[block.Rows];
        for (int unit = 0; unit < block.Units; unit++)
        {
            int first = block.UnitStart[unit];
            double total = 0;
            for (int row = first + 1; row <= block.LastRowOf(unit); row++)
            {
                last[row] = values[row - 1];
                total += values[row - 1];
                mean[row] = total / (row - first);
            }
        }

        return [last, mean];
    }
}
