using System.Text;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>A number in a date or a time, or a month's name. The default stands for none.</summary>
/// <param name="Value">The number, or the month from 1.</param>
/// <param name="Digits">How many digits it was written with.</param>
/// <param name="IsName">Whether it is a month's name.</param>
internal readonly record struct DatePart(int Value, int Digits, bool IsName = false);

/// <summary>Takes the pieces of a date or a time from the front of a text. What is not there takes nothing.</summary>
internal ref struct DateScanner(ReadOnlySpan<byte> text)
{
    public const char NoSeparator = '\0';

    /// <summary>As many as always fit an int.</summary>
    private const int MostDigits = 9;

    /// <summary>Ma could be March or May.</summary>
    private const int ShortestMonthName = 3;

    private static readonly string[] Months =
    [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];

    private ReadOnlySpan<byte> rest = text;

    public readonly bool IsAtEnd => rest.IsEmpty;

    /// <summary>A number such as 31 or 31st, or a month's name or the start of it.</summary>
    public DatePart TakePart()
    {
        int letters = 0;
        while (letters < rest.Length && char.IsAsciiLetter((char)rest[letters]))
            letters++;
        if (letters > 0)
            return TakeMonth(letters);

        DatePart number = TakeNumber();
        SkipOrdinalEnding();
        return number;
    }

    public DatePart TakeNumber()
    {
        int digits = 0;
        int value = 0;
        while (digits < rest.Length && digits < MostDigits && char.IsAsciiDigit((char)rest[digits]))
        {
            value = (10 * value) + rest[digits] - '0';
            digits++;
        }

        rest = rest[digits..];
        return new DatePart(value, digits);
    }

    /// <summary>The digits after the point of a second, in ticks. Any that are finer than a tick are dropped.</summary>
    public long TakeFraction()
    {
        long ticks = 0;
        long ticksPerDigit = TimeSpan.TicksPerSecond;
        while (!rest.IsEmpty && char.IsAsciiDigit((char)rest[0]))
        {
            ticksPerDigit /= 10;
            ticks += ticksPerDigit * (rest[0] - '0');
            rest = rest[1..];
        }

        return ticks;
    }

    /// <summary>A mark between two parts, with any spaces after it; or <see cref="NoSeparator"/>.</summary>
    public char TakeSeparator()
    {
        if (rest.IsEmpty || (char)rest[0] is not ('-' or '/' or '.' or ' ' or ','))
            return NoSeparator;
        char mark = (char)rest[0];
        rest = rest[1..].TrimStart((byte)' ');
        return mark;
    }

    /// <summary>Takes ASCII text in any letter case, if it comes next.</summary>
    public bool Take(string word)
    {
        if (rest.Length < word.Length || !Ascii.EqualsIgnoreCase(rest[..word.Length], word))
            return false;
        rest = rest[word.Length..];
        return true;
    }

    /// <summary>Skips a space, or the narrow no-break space that some programs put before AM and PM.</summary>
    public void SkipSpace()
    {
        ReadOnlySpan<byte> narrow = "\u202F"u8;
        if (!Take(" ") && rest.StartsWith(narrow))
            rest = rest[narrow.Length..];
    }

    private DatePart TakeMonth(int letters)
    {
        if (letters < ShortestMonthName)
            return default;
        for (int index = 0; index < Months.Length; index++)
        {
            string name = Months[index];
            if (letters <= name.Length && Ascii.EqualsIgnoreCase(rest[..letters], name.AsSpan(0, letters)))
            {
                rest = rest[letters..];
                return new DatePart(index + 1, Digits: 0, IsName: true);
            }
        }

        return default;
    }

    private void SkipOrdinalEnding()
    {
        bool lettersFollow = rest is [> (byte)'9', > (byte)'9', ..];
        if (lettersFollow)
            _ = Take("st") || Take("nd") || Take("rd") || Take("th");
    }
}
