using System.Globalization;
using System.Text;

namespace DynRd.Pipeline.Ingestion.Values;

internal enum CellType : byte
{
    Text,
    Integer,
    Real,
}

/// <summary>A cell as its file holds it: UTF-8 text with no space around it, or a number. It is valid until the next row is read.</summary>
internal readonly ref struct Cell
{
    private readonly long bits;

    public Cell(ReadOnlySpan<byte> text) => Text = text;

    public Cell(CellType type, long bits) => (Type, this.bits) = (type, bits);

    public CellType Type { get; }

    public ReadOnlySpan<byte> Text { get; }

    public long Integer => bits;

    public double Real => Type == CellType.Integer ? bits : BitConverter.Int64BitsToDouble(bits);

    public bool IsEmpty => Type == CellType.Text && Text.IsEmpty;

    /// <summary>Removes spaces of every kind, and the NULs of fixed-width exports.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text) =>
        text.IsEmpty || ((sbyte)text[0] > ' ' && (sbyte)text[^1] > ' ') ? text : TrimEnds(text);

    public override string ToString() =>
        Type switch
        {
            CellType.Text => Encoding.UTF8.GetString(Text),
            CellType.Integer => bits.ToString(CultureInfo.InvariantCulture),
            _ => Real.ToString("R", CultureInfo.InvariantCulture),
        };

    private static ReadOnlySpan<byte> TrimEnds(ReadOnlySpan<byte> text)
    {
        static bool IsBlank(Rune rune) => Rune.IsWhiteSpace(rune) || rune.Value is 0 or 0x1A or 0x200B or 0xFEFF;
        while (Rune.DecodeFromUtf8(text, out Rune first, out int length) == 0 && IsBlank(first))
            text = text[length..];
        while (Rune.DecodeLastFromUtf8(text, out Rune last, out int length) == 0 && IsBlank(last))
            text = text[..^length];
        return text;
    }
}
