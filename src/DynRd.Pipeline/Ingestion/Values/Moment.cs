using System.Globalization;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>A date and time as the local clock read, with its offset from UTC in minutes if one was given.</summary>
internal readonly record struct Moment(DateTime Local, int? Offset = null)
{
    public const int LongestText = 33;

    /// <summary>Whether a date alone would lose something.</summary>
    public bool HasTime => Offset is not null || Local.TimeOfDay != TimeSpan.Zero;

    /// <summary>A spreadsheet's serial number, to the second. Those before March 1900 are off by a day, and are not read.</summary>
    public static Moment? FromSerial(double days) =>
        days is >= 61 and < 2_958_465
            ? new(new DateTime(1899, 12, 30).AddTicks((long)Math.Round(days * 86_400) * TimeSpan.TicksPerSecond))
            : null;

    public static Moment? FromParts(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new(new DateTime(year, month, day))
            : null;

    /// <summary>Writes ISO 8601 and gives its length.</summary>
    public int Write(Span<byte> text, bool withTime)
    {
        const int Date = 10,
            Seconds = 19;
        DateTime
            .SpecifyKind(Local, DateTimeKind.Unspecified)
            .TryFormat(text, out int length, "O", CultureInfo.InvariantCulture);
        if (!withTime)
            return Date;
        length = Local.Ticks % TimeSpan.TicksPerSecond == 0 ? Seconds : text[..length].TrimEnd((byte)'0').Length;
        if (Offset is not { } minutes)
            return length;
        text[length++] = (byte)(
            minutes == 0 ? 'Z'
            : minutes < 0 ? '-'
            : '+'
        );
        if (minutes == 0)
            return length;
        TimeSpan
            .FromMinutes(Math.Abs(minutes))
            .TryFormat(text[length..], out _, @"hh\:mm", CultureInfo.InvariantCulture);
        return length + 5;
    }
}
