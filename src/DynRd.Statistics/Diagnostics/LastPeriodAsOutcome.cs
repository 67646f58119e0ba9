using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Diagnostics;

/// <summary>
/// Makes each row's outcome a column's value one period earlier, and a row without one ineligible.
/// </summary>
internal sealed class LastPeriodAsOutcome(PanelColumn column)
{
    private double[] distances = [];
    private double[] earlier = [];

    public PanelBlock Map(PanelBlock block)
    {
        distances = Buffers.AtLeast(distances, block.Rows);
        earlier = Buffers.AtLeast(earlier, block.Rows);
        double[] values = block[column];
        double[] distance = block.Distance;
        for (int unit = 0; unit < block.Units; unit++)
        {
            distances[block.UnitStart[unit]] = Distances.Ineligible;
            for (int row = block.UnitStart[unit] + 1; row <= block.LastRowOf(unit); row++)
            {
                earlier[row] = values[row - 1];
                bool hasOne = block.Period[row] == block.Period[row - 1] + 1 && double.IsFinite(earlier[row]);
                distances[row] = hasOne ? distance[row] : Distances.Ineligible;
            }
        }

        return block.With(PanelColumn.Distance, distances).With(PanelColumn.Outcome, earlier);
    }
}
