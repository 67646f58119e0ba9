using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Columns;

/// <summary>Reads the cells of one column under a given convention.</summary>
/// <param name="role">What is known of the column.</param>
/// <param name="anySerial">Whether the user said that dates are serial numbers. Otherwise only those of 1982 to 2064 are taken for one.</param>
internal sealed class CellParser(Role role, bool anySerial)
{
    private readonly bool certain = role is Role.Number or Role.Period or Role.Date;
    private readonly bool isId = role is Role.Id or Role.Key;

    /// <summary>Whether any date read so far had a two-digit year.</summary>
    public bool SawShortYear { get; private set; }

    public bool TryInteger(Cell cell, out long number)
    {
        number = cell.Integer;
        if (cell.Type != CellType.Text)
            return cell.Type == CellType.Integer;

        // A program that holds ids as reals writes 12 as 12.0.
        return NumberText.TryInteger(cell.Text, certain, out number)
            || (
                isId && cell.Text.EndsWith(".0"u8) && NumberText.TryInteger(cell.Text[..^2], padded: false, out number)
            );
    }

    public bool TryReal(Cell cell, char mark, out double number)
    {
        number = cell.Real;
        if (cell.Type != CellType.Text)
            return certain || Math.Abs(number) < 1L << 53 || (cell.Type == CellType.Real && !isId);
        return NumberText.TryReal(cell.Text, mark, certain, out number) && (!isId || IsShortest(cell.Text, mark));
    }

    public bool TryBoolean(Cell cell, out long number) =>
        NumberText.TryBoolean(cell.Text, letters: certain, out number)
        || (TryInteger(cell, out number) && number is 0 or 1);

    public Moment? Date(Cell cell, Convention convention)
    {
        if (convention == Convention.CompactDate)
        {
            return TryInteger(cell, out long digits) && digits is >= 1800_01_01 and < 2300_00_00
                ? Moment.FromParts((int)digits / 10_000, (int)digits / 100 % 100, (int)digits % 100)
                : null;
        }

        if (convention == Convention.SerialDate && TrySerial(cell, out double days))
            return anySerial || days is >= 30_000 and <= 60_000 ? Moment.FromSerial(days) : null;

        DateOrder? order = convention switch
        {
            Convention.DayFirst => DateOrder.Dmy,
            Convention.MonthFirst => DateOrder.Mdy,
            Convention.YearFirst => DateOrder.Ymd,
            _ => null,
        };
        Moment? date = DateText.Read(cell.Text, order, periods: certain, out bool shortYear);
        SawShortYear |= shortYear && date is not null;
        return date;
    }

    // As an id, 1.10 is not 1.1, and 1e3 is not 1000.
    private static bool IsShortest(ReadOnlySpan<byte> text, char mark)
    {
        int at = text.IndexOf((byte)mark);
        return text.Length <= 15
            && NumberText.TryInteger(at < 0 ? text : text[..at], padded: false, out _)
            && (
                at < 0
                || (
                    NumberText.TryInteger(text[(at + 1)..], padded: true, out _)
                    && (text[^1] != '0' || at == text.Length - 2)
                )
            );
    }

    private bool TrySerial(Cell cell, out double days) =>
        TryReal(cell, cell.Text.Contains((byte)',') ? ',' : '.', out days);
}
