using System.Globalization;
using System.Text;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>Reads numbers as people write them. Thousands must be grouped properly, so that 1,5 is never 15.</summary>
internal static class NumberText
{
    private const int Longest = 400;
    private const double LastExactInteger = 9007199254740992;

    /// <summary>Digits with at most a minus sign. Unless <paramref name="padded"/>, only the spelling that printing gives back.</summary>
    public static bool TryInteger(ReadOnlySpan<byte> text, bool padded, out long number)
    {
        number = 0;
        int start = text.Length > 1 && text[0] == '-' ? 1 : 0;
        if (text.IsEmpty || text.Length - start > 19 || (text[start] == '0' && text.Length > 1 && !padded))
            return false;
        ulong size = 0;
        for (int i = start; i < text.Length; i++)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit > 9)
                return false;
            size = (10 * size) + digit;
        }

        number = start == 1 ? -(long)size : (long)size;
        return size <= long.MaxValue;
    }

    /// <param name="text">The cell.</param>
    /// <param name="mark">The decimal mark. The other one, a space or an apostrophe may group thousands.</param>
    /// <param name="certain">The column is known to hold numbers. Otherwise 007, (5) and digits that a double would lose are not one.</param>
    /// <param name="number">The nearest double.</param>
    public static bool TryReal(ReadOnlySpan<byte> text, char mark, bool certain, out double number)
    {
        number = 0;
        if (text.Length > Longest)
            return false;
        bool negative = TakeSign(ref text, certain);
        if (text.IsEmpty)
            return false;
        if (text[0] > '9')
        {
            number = negative ? double.NegativeInfinity : double.PositiveInfinity;
            return Ascii.EqualsIgnoreCase(text, "inf"u8)
                || Ascii.EqualsIgnoreCase(text, "infinity"u8)
                || text.SequenceEqual("∞"u8);
        }

        Span<byte> plain = stackalloc byte[text.Length];
        int digits = TakeWholePart(ref text, mark, plain);
        if (digits < 0 || (digits > 1 && plain[0] == '0' && !certain))
            return false;
        if (!text.IsEmpty && text[0] != mark && (text[0] | 0x20) != 'e')
            return false;
        text.CopyTo(plain[digits..]);
        if (!text.IsEmpty && text[0] == mark)
            plain[digits] = (byte)'.';

        const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (!double.TryParse(plain[..(digits + text.Length)], Unsigned, CultureInfo.InvariantCulture, out double size))
            return false;
        number = negative ? -size : size;
        return double.IsFinite(size) && (certain || !text.IsEmpty || size < LastExactInteger);
    }

    /// <summary>Yes, no, true and false; with <paramref name="letters"/>, also their first letters.</summary>
    public static bool TryBoolean(ReadOnlySpan<byte> text, bool letters, out long number)
    {
        int letter = letters && text.Length == 1 ? text[0] | 0x20 : 0;
        number =
            letter is 'y' or 't' || Ascii.EqualsIgnoreCase(text, "yes"u8) || Ascii.EqualsIgnoreCase(text, "true"u8)
                ? 1
                : 0;
        return number == 1
            || letter is 'n' or 'f'
            || Ascii.EqualsIgnoreCase(text, "no"u8)
            || Ascii.EqualsIgnoreCase(text, "false"u8);
    }

    /// <summary>Whether an id looks like 1.23457E+15, which is what a spreadsheet leaves of a long one.</summary>
    public static bool IsRoundedId(ReadOnlySpan<byte> text) =>
        text
            is [
                >= (byte)'1'
                and <= (byte)'9',
                (byte)'.'
                or (byte)',',
                ..,
                (byte)'E'
                or (byte)'e',
                (byte)'+',
                >= (byte)'1'
                and <= (byte)'9',
                _,
            ];

    private static bool TakeSign(ref ReadOnlySpan<byte> text, bool accounting)
    {
        (int before, int after) = text switch
        {
            [(byte)'-' or (byte)'+', ..] => (1, 0),
            [0xE2, 0x88, 0x92, ..] => (3, 0),
            [(byte)'(', .., (byte)')'] when accounting => (1, 1),
            [.., (byte)'-'] when accounting => (0, 1),
            _ => (0, 0),
        };
        bool negative = before + after > 0 && text[0] != '+';
        text = text[before..^after];
        return negative;
    }

    // Copies the digits before the decimal mark and gives their number; -1 unless any groups are as in 1,234,567 or India's 12,34,567.
    private static int TakeWholePart(ref ReadOnlySpan<byte> text, char mark, scoped Span<byte> plain)
    {
        int digits = 0,
            run = 0,
            groups = 0;
        while (!text.IsEmpty && text[0] != mark)
        {
            if (char.IsAsciiDigit((char)text[0]))
            {
                (plain[digits++], run) = (text[0], run + 1);
                text = text[1..];
                continue;
            }

            int width = text switch
            {
                [(byte)',' or (byte)'.' or (byte)' ' or (byte)'\'', ..] => 1,
                [0xC2, 0xA0, ..] => 2,
                [0xE2, 0x80, 0xAF or 0x89 or 0x99, ..] => 3,
                _ => 0,
            };
            if (width == 0)
                break;
            if (run is 0 or > 3 || plain[0] == '0' || (groups > 0 && run != 3 && !(run == 2 && text[0] == ',')))
                return -1;
            (groups, run) = (groups + 1, 0);
            text = text[width..];
        }

        // A grouped number has no exponent: 1,234E+05 has a decimal comma.
        return groups > 0 && (run != 3 || text.ContainsAny((byte)'e', (byte)'E')) ? -1 : digits;
    }
}
