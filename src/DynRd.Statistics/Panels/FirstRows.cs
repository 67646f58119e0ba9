namespace DynRd.Statistics.Panels;

/// <summary>Views of each unit's first eligible row, which the naive and recursive methods use.</summary>
internal static class FirstRows
{
    /// <summary>Those rows with their future sums, and no others.</summary>
    public static IPanelSource Alone(IPanelSource source) => new PanelView(source, () => new RowPicker(Pick).Map);

    /// <summary>Whole trajectories in which no other row is eligible: slower, but the later rows can be read.</summary>
    public static IPanelSource InPlace(IPanelSource source) =>
        PanelView.Changing(source, PanelColumn.Distance, MakeLaterRowsIneligible);

    private static void MakeLaterRowsIneligible(PanelBlock block, Span<double> distances)
    {
        for (int unit = 0; unit < block.Units; unit++)
        {
            RowRun first = Pick(block, unit);
            if (first.Count > 0)
                distances[(first.First + 1)..block.UnitStart[unit + 1]].Fill(Distances.Ineligible);
        }
    }

    private static RowRun Pick(PanelBlock block, int unit)
    {
        double[] distance = block.Distance;
        for (int row = block.UnitStart[unit]; row <= block.LastRowOf(unit); row++)
        {
            if (distance[row] != Distances.Ineligible)
                return new RowRun(row, 1);
        }

        return default;
    }
}
