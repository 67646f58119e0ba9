namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>Reads the time of day and the offset from UTC that may follow a date.</summary>
internal static class TimeText
{
    /// <summary>No time zone is further from UTC.</summary>
    private const int MostOffsetHours = 14;

    /// <summary>What seconds or an offset's minutes are if they are left out.</summary>
    private static DatePart Zeros => new(Value: 0, Digits: 2);

    /// <summary>The date with the time that follows it; null unless the rest of the text is one.</summary>
    public static Moment? Read(ref DateScanner scanner, DateTime date)
    {
        bool isSetApart = scanner.Take("t") || scanner.Take(":") || scanner.TakeSeparator() != DateScanner.NoSeparator;
        if (!isSetApart)
            return null;

        DatePart hour = scanner.TakeNumber();
        DatePart minute = scanner.Take(":") ? scanner.TakeNumber() : default;
        DatePart second = scanner.Take(":") ? scanner.TakeNumber() : Zeros;
        long ticks = scanner.Take(".") || scanner.Take(",") ? scanner.TakeFraction() : 0;
        if (hour.Digits is not (1 or 2) || !IsMinuteOrSecond(minute) || !IsMinuteOrSecond(second))
            return null;

        scanner.SkipSpace();
        if (!TryHourOfDay(ref scanner, hour.Value, out int hourOfDay))
            return null;
        scanner.Take(" ");
        if (!TryOffset(ref scanner, out int? offset) || !scanner.IsAtEnd)
            return null;

        var time = new TimeSpan(hourOfDay, minute.Value, second.Value);
        return new Moment(date.Add(time).AddTicks(ticks), offset);
    }

    private static bool IsMinuteOrSecond(DatePart part) => part is { Digits: 2, Value: < 60 };

    // Takes any AM or PM.
    private static bool TryHourOfDay(ref DateScanner scanner, int written, out int hour)
    {
        bool morning = scanner.Take("am");
        bool afternoon = !morning && scanner.Take("pm");
        if (!morning && !afternoon)
        {
            hour = written;
            return written <= 23;
        }

        hour = (written % 12) + (afternoon ? 12 : 0);
        return written <= 12;
    }

    // Z, UTC, +01:00, +0100, +1 or GMT-5, in minutes. To have no offset is fine; false is for a malformed one.
    private static bool TryOffset(ref DateScanner scanner, out int? offset)
    {
        offset = scanner.Take("z") || scanner.Take("utc") || scanner.Take("gmt") ? 0 : null;
        bool ahead = scanner.Take("+");
        if (!ahead && !scanner.Take("-"))
            return true;

        DatePart number = scanner.TakeNumber();
        int hours = number.Value;
        DatePart minutes = Zeros;
        if (number.Digits == 4)
        {
            hours = number.Value / 100;
            minutes = new DatePart(number.Value % 100, Digits: 2);
        }
        else if (scanner.Take(":"))
        {
            minutes = scanner.TakeNumber();
        }

        int size = (60 * hours) + minutes.Value;
        offset = ahead ? size : -size;
        return number.Digits is 1 or 2 or 4 && hours <= MostOffsetHours && IsMinuteOrSecond(minutes);
    }
}
