using DynRd.Sql.Native;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>
/// A block as a table for the window queries: each unit's rows from its last period back, so that Γ needs no sort.
/// </summary>
internal sealed class BlockRows(PanelBlock block) : RowCursor
{
    private const int UnitAt = 0;
    private const int PeriodAt = 1;
    private const int PlaceAt = 2;
    private const int ValuesAt = 3;

    private readonly double[][] values = Array.ConvertAll(PanelColumn.RowValues, column => block[column]);
    private int unit = -1;
    private int row = -1;

    public static TableFunction Function { get; } =
        new(
            "block_rows",
            Parameters: ["block"],
            Traits.DirectOnly,
            Columns: ["unit", "period", "place", .. PanelColumn.RowValues.Select(column => column.Name)],
            (_, arguments) => new BlockRows((PanelBlock)arguments[0].Object!)
        )
        {
            Order = [(UnitAt, Descending: false), (PeriodAt, Descending: true)],
        };

    public override bool MoveNext()
    {
        row--;
        if (unit >= 0 && row >= block.UnitStart[unit])
            return true;
        unit++;
        if (unit == block.Units)
            return false;
        row = block.LastRowOf(unit);
        return true;
    }

    public override void Column(int index, Result result)
    {
        switch (index)
        {
            case UnitAt:
                result.Set((long)unit);
                break;
            case PeriodAt:
                result.Set((long)block.Period[row]);
                break;
            case PlaceAt:
                result.Set((long)row);
                break;
            default:
                result.Set(values[index - ValuesAt][row]);
                break;
        }
    }
}
