using DynRd.Sql.Native;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>
/// A block as a table for the window queries, in the order that each needs, so that none has to sort.
/// </summary>
internal sealed class BlockRows(PanelBlock block, bool backwards) : RowCursor
{
    private const int UnitAt = 0;
    private const int PeriodAt = 1;
    private const int PlaceAt = 2;
    private const int ValuesAt = 3;

    private readonly double[][] values = Array.ConvertAll(PanelColumn.RowValues, column => block[column]);
    private int unit = -1;
    private int row;
    private int rowsLeft;

    /// <summary>Each unit's rows from its last period back, for sums over the future.</summary>
    public static TableFunction Backwards { get; } = Declare("rows_backwards", backwards: true);

    /// <summary>Each unit's rows from its first period on, for histories.</summary>
    public static TableFunction Forwards { get; } = Declare("rows_forwards", backwards: false);

    public override bool MoveNext()
    {
        if (rowsLeft == 0)
        {
            unit++;
            if (unit == block.Units)
                return false;
            rowsLeft = block.LengthOf(unit);
        }

        rowsLeft--;
        row = backwards ? block.UnitStart[unit] + rowsLeft : block.LastRowOf(unit) - rowsLeft;
        return true;
    }

    private static TableFunction Declare(string name, bool backwards) =>
        new(
            name,
            Parameters: ["block"],
            Traits.DirectOnly,
            Columns: ["unit", "period", "place", .. PanelColumn.RowValues.Select(column => column.Name)],
            (_, arguments) => new BlockRows((PanelBlock)arguments[0].Object!, backwards)
        )
        {
            Order = [(UnitAt, Descending: false), (PeriodAt, Descending: backwards)],
        };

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
