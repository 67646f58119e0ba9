using DynRd.Sql.Native;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Preparation;

/// <summary>Reads one covariate as numbers or as categories, whichever its cells are. An empty cell is NaN in both cases.</summary>
internal sealed class CovariateReader(PanelInput input, string column, bool isFactor)
{
    private Levels? levels = isFactor ? new(input, column) : null;
    private double? firstNumber;

    public string Name => column;

    /// <summary>How many categories hold a value; 0 for a number.</summary>
    public int LevelCount => levels?.Names.Count ?? 0;

    public double Read(Value cell, long place)
    {
        if (isFactor && levels is not null)
            return IsEmpty(cell) ? double.NaN : levels.Of(cell, place);
        bool isNumber = Cells.TryNumber(cell, out double number);
        if (isNumber && double.IsNaN(number))
            return number;

        // One slip of the pen must not turn a measurement into hundreds of categories.
        if (isNumber ? levels is not null : firstNumber is not null)
        {
            throw input.Fault(
                place,
                column,
                "mixes numbers and text. Correct it, or name the column in --factors to treat it as categories."
            );
        }

        if (!isNumber)
            return (levels ??= new(input, column)).Of(cell, place);
        firstNumber ??= number;
        return double.IsFinite(number)
            ? number
            : throw input.Fault(place, column, "is infinite. Correct it, or leave it empty.");
    }

    /// <summary>The covariate, given whether any eligible row lacks it. A factor's missing values are one more level.</summary>
    public Covariate Describe(bool hasMissing) =>
        LevelCount > 0
            ? new(column, LevelCount + (hasMissing ? 1 : 0))
            : new(column, StandIn: hasMissing ? firstNumber ?? 0 : null);

    private static bool IsEmpty(Value cell) =>
        cell.Class == StorageClass.Null || (cell.Class == StorageClass.Text && Cells.Trimmed(cell.Utf8).IsEmpty);
}
