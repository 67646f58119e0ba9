using DynRd.Sql.Native;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>A block as a table for the window queries: each unit's rows from its last period back, so that Γ needs no sort.</summary>
internal sealed class BlockRows(PanelBlock block) : RowCursor
{
    private int unit = -1,
        row = -1;

    public static TableFunction Function { get; } =
        new(
            "block_rows",
            ["block"],
            Traits.DirectOnly,
            ["unit", "period", "outcome", "treatment", "place"],
            (_, arguments) => new BlockRows((PanelBlock)arguments[0].Object!)
        )
        {
            Order = [(0, false), (1, true)],
        };

    public override bool MoveNext()
    {
        if (unit >= 0 && --row >= block.UnitStart[unit])
            return true;
        if (++unit == block.Units)
            return false;
        row = block.UnitStart[unit + 1] - 1;
        return true;
    }

    public override void Column(int index, Result result)
    {
        if (index is 2 or 3)
        {
            result.Set(index == 2 ? block.Outcome[row] : block.Treatment[row]);
        }
        else
        {
            result.Set(
                (long)(
                    index == 0 ? unit
                    : index == 1 ? block.Period[row]
                    : row
                )
            );
        }
    }
}
