using System.Buffers;
using System.Globalization;
using System.Text;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>How a file holds a cell. Every cell of a CSV is text.</summary>
internal enum CellType : byte
{
    Text,
    Integer,
    Real,
}

/// <summary>
/// A cell as its file holds it: UTF-8 text with no space around it, or a number. The default is an empty cell. It is
/// valid until the next row is read.
/// </summary>
internal readonly ref struct Cell
{
    private const int LongestFloatText = 32;

    /// <summary>An integer, or the bits of a real.</summary>
    private readonly long bits;

    public Cell(ReadOnlySpan<byte> text) => Text = text;

    private Cell(CellType type, long bits)
    {
        Type = type;
        this.bits = bits;
    }

    public CellType Type { get; }

    /// <summary>Empty for a number.</summary>
    public ReadOnlySpan<byte> Text { get; }

    /// <summary>The value, if the type is <see cref="CellType.Integer"/>.</summary>
    public long Integer => bits;

    /// <summary>The value of a number of either type.</summary>
    public double Real => Type == CellType.Integer ? bits : BitConverter.Int64BitsToDouble(bits);

    public bool IsEmpty => Type == CellType.Text && Text.IsEmpty;

    public static Cell Of(long number) => new(CellType.Integer, number);

    /// <summary>
    /// NaN is an empty cell. Whole numbers become integers, since spreadsheets and Stata keep ids and years as reals.
    /// </summary>
    public static Cell Of(double number)
    {
        if (double.IsNaN(number))
            return default;
        if (double.IsInteger(number) && Math.Abs(number) < NumberText.ExactIntegerLimit)
            return Of((long)number);
        return new Cell(CellType.Real, BitConverter.DoubleToInt64Bits(number));
    }

    /// <summary>The decimal that was typed: widening would turn 5.7 into 5.6999998, below a cutoff of 5.7.</summary>
    public static Cell Of(float number)
    {
        if (float.IsInteger(number) || !float.IsFinite(number))
            return Of((double)number);
        Span<byte> shortest = stackalloc byte[LongestFloatText];
        number.TryFormat(shortest, out int length, format: default, CultureInfo.InvariantCulture);
        return Of(double.Parse(shortest[..length], CultureInfo.InvariantCulture));
    }

    /// <summary>A truth value becomes text, to be judged like a CSV's.</summary>
    public static Cell Of(bool truth) => new(truth ? "true"u8 : "false"u8);

    /// <summary>Removes spaces of every kind, and the NULs of fixed-width exports.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) =>
        text.IsEmpty || (IsVisibleAscii(text[0]) && IsVisibleAscii(text[^1])) ? text : TrimEnds(text);

    public override string ToString() =>
        Type switch
        {
            CellType.Text => Encoding.UTF8.GetString(Text),
            CellType.Integer => bits.ToString(CultureInfo.InvariantCulture),
            _ => Real.ToString("R", CultureInfo.InvariantCulture),
        };

    // The bytes of other characters are negative when signed.
    private static bool IsVisibleAscii(byte code) => (sbyte)code > ' ';

    private static ReadOnlySpan<byte> TrimEnds(ReadOnlySpan<byte> text)
    {
        while (Rune.DecodeFromUtf8(text, out Rune first, out int length) == OperationStatus.Done && IsBlank(first))
            text = text[length..];
        while (Rune.DecodeLastFromUtf8(text, out Rune last, out int length) == OperationStatus.Done && IsBlank(last))
            text = text[..^length];
        return text;
    }

    private static bool IsBlank(Rune rune)
    {
        const int DosEndOfFile = 0x1A;
        const int ZeroWidthSpace = 0x200B;
        const int ByteOrderMark = 0xFEFF;
        return Rune.IsWhiteSpace(rune) || rune.Value is '\0' or DosEndOfFile or ZeroWidthSpace or ByteOrderMark;
    }
}
