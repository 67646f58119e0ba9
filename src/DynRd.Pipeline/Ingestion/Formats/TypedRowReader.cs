using System.Globalization;
using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>A reader of a format whose cells have types. Dates and truth values become text, to be judged like a CSV's.</summary>
internal abstract class TypedRowReader(InputFile file) : RowReader(file)
{
    private byte[] text = new byte[1024];
    private int textLength;

    /// <summary>A number; whole ones become integers, since spreadsheets and Stata keep ids and years as reals. NaN is missing.</summary>
    protected static Cell Of(double number) =>
        double.IsNaN(number) ? default
        : double.IsInteger(number) && Math.Abs(number) < 1L << 53 ? Of((long)number)
        : new(CellType.Real, BitConverter.DoubleToInt64Bits(number));

    /// <summary>The decimal that was typed: widening would turn 5.7 into 5.6999998, on the other side of a cutoff of 5.7.</summary>
    protected static Cell Of(float number)
    {
        Span<byte> digits = stackalloc byte[32];
        return
            float.IsInteger(number)
            || !float.IsFinite(number)
            || !number.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture)
            ? Of((double)number)
            : Of(double.Parse(digits[..length], CultureInfo.InvariantCulture));
    }

    protected static Cell Of(long number) => new(CellType.Integer, number);

    protected static Cell Of(bool truth) => new(truth ? "true"u8 : "false"u8);

    protected Cell Of(Moment date)
    {
        Span<byte> room = Room(Moment.LongestText);
        return new(room[..date.Write(room, date.HasTime)]);
    }

    protected Cell Of(ReadOnlySpan<char> letters)
    {
        Span<byte> room = Room(Encoding.UTF8.GetByteCount(letters));
        Encoding.UTF8.GetBytes(letters, room);
        return new(Cell.Trim(room));
    }

    /// <summary>Call on moving to a row: the cells of the last one are no longer needed.</summary>
    protected void StartRow(long line, int count) => (Line, Count, textLength) = (line, count, 0);

    /// <summary>Whether a library's fault is the file's doing. Its message may quote the data, so it is never shown.</summary>
    protected static bool IsDamage(Exception fault) =>
        fault is not (DynRdException or OperationCanceledException or UnauthorizedAccessException);

    protected static DynRdException TooWide(InputFile file) =>
        new($"{file.Name} has more than {Wording.Count(Limits.FileColumns, "column")}, the limit. Export fewer.");

    private Span<byte> Room(int length)
    {
        // Cells already handed out keep the old array alive.
        if (textLength + length > text.Length)
            (text, textLength) = (new byte[Math.Max(2 * length, Math.Min(2 * text.Length, Limits.RowBytes))], 0);
        textLength += length;
        return text.AsSpan(textLength - length, length);
    }
}
