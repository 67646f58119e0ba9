using System.Text;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>The ways in which files say that a value is missing.</summary>
internal sealed class MissingMarks
{
    private readonly byte[][] words;
    private readonly double[] numbers;

    /// <param name="more">The user's own marks.</param>
    public MissingMarks(IReadOnlyList<string> more)
    {
        (words, numbers) = (new byte[more.Count][], new double[more.Count]);
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = Encoding.UTF8.GetBytes(more[i]);
            numbers[i] = NumberText.TryReal(words[i], '.', certain: false, out double number) ? number : double.NaN;
        }
    }

    public bool HasOwn => words.Length > 0;

    /// <summary>Marks that count in any column. Letter case matters: Na is sodium.</summary>
    public static bool Anywhere(ReadOnlySpan<byte> text) =>
        text.Length switch
        {
            0 => true,
            1 => text[0] == '.',
            2 => text.SequenceEqual("NA"u8) || text.SequenceEqual(@"\N"u8),
            3 => Ascii.EqualsIgnoreCase(text, "n/a"u8) || text.SequenceEqual("NaN"u8) || text.SequenceEqual("nan"u8),
            4 => text.SequenceEqual("NULL"u8)
                || text.SequenceEqual("null"u8)
                || text.SequenceEqual("#N/A"u8)
                || text.SequenceEqual("<NA>"u8),
            _ => text.SequenceEqual("#NULL!"u8),
        };

    /// <summary>Marks that count among numbers and dates, with Stata's .a to .z.</summary>
    public static bool AmongValues(ReadOnlySpan<byte> text) =>
        Anywhere(text)
        || text.Length switch
        {
            2 => (text[0] == '.' && char.IsAsciiLetter((char)text[1])) || Ascii.EqualsIgnoreCase(text, "na"u8),
            3 => Ascii.EqualsIgnoreCase(text, "nan"u8) || text.SequenceEqual("NaT"u8),
            4 => Ascii.EqualsIgnoreCase(text, "null"u8) || Ascii.EqualsIgnoreCase(text, "none"u8),
            _ => false,
        };

    /// <summary>Whether the cell is one of the user's marks; -999 also stands for -999.0.</summary>
    public bool IsOwn(Cell cell)
    {
        for (int i = 0; i < words.Length; i++)
        {
            bool same =
                cell.Type != CellType.Text
                    ? cell.Real == numbers[i]
                    : cell.Text.SequenceEqual(words[i])
                        || Ascii.EqualsIgnoreCase(cell.Text, words[i])
                        || IsNumber(cell.Text, numbers[i]);
            if (same)
                return true;
        }

        return false;
    }

    // Thousands are ungrouped here, or the mark 9 would also take 9,000.
    private static bool IsNumber(ReadOnlySpan<byte> text, double mark)
    {
        int last = text.LastIndexOfAny((byte)'.', (byte)',');
        return !double.IsNaN(mark)
            && last >= 0
            && (text.Length - last != 4 || text[last] == '.')
            && NumberText.TryReal(text, (char)text[last], certain: false, out double number)
            && number == mark;
    }
}
