using System.Text;
using DynRd.Pipeline.Ingestion.Files;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>Reads dates as people write them, with any time of day and offset after them.</summary>
internal ref struct DateText
{
    /// <summary>Two-digit years up to this are 20xx and later ones 19xx, as in POSIX.</summary>
    public const int Pivot = 68;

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

    private ReadOnlySpan<byte> rest;

    private DateText(ReadOnlySpan<byte> text) => rest = text;

    /// <param name="text">The cell.</param>
    /// <param name="order">How to take 01/02/2020; with null, only spellings that leave no doubt are read.</param>
    /// <param name="periods">Whether 2020-01, 2020m1, 2020Q1 and 2020-W05 stand for their first days.</param>
    /// <param name="shortYear">Whether the year had two digits.</param>
    public static Moment? Read(ReadOnlySpan<byte> text, DateOrder? order, bool periods, out bool shortYear)
    {
        shortYear = false;
        if (text.Length is < 6 or > 48)
            return null;
        var reader = new DateText(text);
        if (reader.Date(order, out shortYear) is { } date)
            return reader.rest.IsEmpty ? date : reader.Time(date.Local);
        return periods ? new DateText(text).Period() : null;
    }

    private Moment? Date(DateOrder? order, out bool shortYear)
    {
        shortYear = false;
        Part a = Next();
        char mark = Separator();
        Part b = Next();
        if (rest.IsEmpty)
            return a.IsName && b.Digits == 4 ? Moment.FromParts(b.Value, a.Value, 1) : null;
        char second = Separator();
        Part c = Next();

        bool named = a.IsName || b.IsName;
        if (!named && (mark != second || mark is not ('-' or '/' or '.')))
            return null;
        (Part year, Part month, Part day) =
            a.Digits == 4 ? (a, b, c)
            : a.IsName ? (c, a, b)
            : b.IsName ? (c, b, a)
            : order switch
            {
                DateOrder.Dmy => (c, b, a),
                DateOrder.Mdy => (c, a, b),
                DateOrder.Ymd => (a, b, c),
                _ => default,
            };
        shortYear = year.Digits == 2;

        // 1.2.10 is more likely a version than a date.
        if (
            year.Digits is not (2 or 4)
            || day.Digits is not (1 or 2)
            || month.Digits > 2
            || (shortYear && mark == '.' && !named && day.Digits + month.Digits < 4)
        )
        {
            return null;
        }

        return Moment.FromParts(
            year.Value
                + (
                    !shortYear ? 0
                    : year.Value <= Pivot ? 2000
                    : 1900
                ),
            month.Value,
            day.Value
        );
    }

    private Moment? Period()
    {
        bool quarterFirst = Take("q");
        Part a = Next();
        char mark = Separator();
        char unit =
            quarterFirst || Take("q") ? 'q'
            : Take("w") ? 'w'
            : Take("m") || mark is '-' or '/' ? 'm'
            : '\0';
        Part b = Next();
        (Part year, Part count) = a.Digits == 4 ? (a, b) : (b, a);
        if (!rest.IsEmpty || year.Digits != 4 || year.Value is 0 or 9999 || count.Value < 1)
            return null;
        return unit switch
        {
            'q' when count.Value <= 4 => Moment.FromParts(year.Value, (3 * count.Value) - 2, 1),
            'm' => Moment.FromParts(year.Value, count.Value, 1),
            'w' when mark == '-' && count.Value <= System.Globalization.ISOWeek.GetWeeksInYear(year.Value) => new(
                System.Globalization.ISOWeek.ToDateTime(year.Value, count.Value, DayOfWeek.Monday)
            ),
            _ => null,
        };
    }

    private Moment? Time(DateTime date)
    {
        if (!(Take("t") || Take(":") || Separator() != '\0'))
            return null;
        Part hour = Digits(),
            minute = Take(":") ? Digits() : default,
            second = Take(":") ? Digits() : new(0, 2);
        long ticks = 0;
        if (Take(".") || Take(","))
        {
            for (
                long scale = TimeSpan.TicksPerSecond / 10;
                rest is [>= (byte)'0' and <= (byte)'9', ..];
                scale /= 10, rest = rest[1..]
            )
            {
                ticks += scale * (rest[0] - '0');
            }
        }

        _ = Take(" ") || Take("\u202F"u8);
        bool morning = Take("am"),
            afternoon = !morning && Take("pm");
        if (
            hour.Digits is not (1 or 2)
            || minute.Digits != 2
            || second.Digits != 2
            || minute.Value > 59
            || second.Value > 59
        )
        {
            return null;
        }

        if (hour.Value > (morning || afternoon ? 12 : 23))
            return null;
        int hours = morning || afternoon ? (hour.Value % 12) + (afternoon ? 12 : 0) : hour.Value;
        Take(" ");
        return Zone(out int? offset) && rest.IsEmpty
            ? new(date.Add(new TimeSpan(hours, minute.Value, second.Value)).AddTicks(ticks), offset)
            : null;
    }

    private bool Zone(out int? offset)
    {
        offset = Take("z") || Take("utc") || Take("gmt") ? 0 : null;
        int sign =
            Take("+") ? 1
            : Take("-") ? -1
            : 0;
        if (sign == 0)
            return true;
        Part first = Digits();
        (int hours, Part minutes) =
            first.Digits == 4
                ? (first.Value / 100, new(first.Value % 100, 2))
                : (first.Value, Take(":") ? Digits() : new(0, 2));
        offset = sign * ((60 * hours) + minutes.Value);
        return first.Digits is 1 or 2 or 4 && hours <= 14 && minutes is { Digits: 2, Value: < 60 };
    }

    // A run of digits, or a month's name or the start of it.
    private Part Next()
    {
        int letters = 0;
        while (letters < rest.Length && char.IsAsciiLetter((char)rest[letters]))
            letters++;
        if (letters == 0)
        {
            Part number = Digits();
            _ = rest is [> (byte)'9', > (byte)'9', ..] && (Take("st") || Take("nd") || Take("rd") || Take("th"));
            return number;
        }

        for (int month = 0; month < Months.Length && letters >= 3; month++)
        {
            if (
                letters <= Months[month].Length
                && Ascii.EqualsIgnoreCase(rest[..letters], Months[month].AsSpan(0, letters))
            )
            {
                rest = rest[letters..];
                return new(month + 1, -1);
            }
        }

        return default;
    }

    private Part Digits()
    {
        int count = 0,
            value = 0;
        for (; count < rest.Length && count < 9 && char.IsAsciiDigit((char)rest[count]); count++)
            value = (10 * value) + rest[count] - '0';
        rest = rest[count..];
        return new(value, count);
    }

    private char Separator()
    {
        if (rest is not [(byte)'-' or (byte)'/' or (byte)'.' or (byte)' ' or (byte)',', ..])
            return '\0';
        char mark = (char)rest[0];
        rest = rest[1..].TrimStart((byte)' ');
        return mark;
    }

    private bool Take(string word)
    {
        bool found = rest.Length >= word.Length && Ascii.EqualsIgnoreCase(rest[..word.Length], word);
        rest = found ? rest[word.Length..] : rest;
        return found;
    }

    private bool Take(ReadOnlySpan<byte> bytes)
    {
        bool found = rest.StartsWith(bytes);
        rest = found ? rest[bytes.Length..] : rest;
        return found;
    }

    private readonly record struct Part(int Value, int Digits)
    {
        public bool IsName => Digits < 0;
    }
}
