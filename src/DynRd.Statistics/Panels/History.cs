namespace DynRd.Statistics.Panels;

/// <summary>Summaries of a unit's strictly earlier rows, as covariates. A unit's first row has none, and holds 0 beside its indicator.</summary>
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
        double[][] columns = [.. Covariates.Select(_ => new double[block.Rows])];
        for (int unit = 0; unit < block.Units; unit++)
        {
            int first = block.UnitStart[unit];
            double outcomes = 0,
                treatments = 0;
            columns[0][first] = 1;
            for (int row = first + 1; row < block.UnitStart[unit + 1]; row++)
            {
                outcomes += columns[1][row] = block.Outcome[row - 1];
                columns[2][row] = outcomes / (row - first);
                treatments += columns[3][row] = block.Treatment[row - 1];
                columns[4][row] = treatments / (row - first);
            }
        }

        return columns;
    }
}
