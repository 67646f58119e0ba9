using System.Globalization;
using DynRd.Pipeline.Ingestion.Files;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>Reads dates as people write them, with any time of day and offset after them.</summary>
internal static class DateText
{
    /// <summary>Two-digit years stand for the hundred years from this one, as in POSIX.</summary>
    public const int EarliestShortYear = 1969;

    public const int LatestShortYear = EarliestShortYear + 99;

    /// <summary>As in 1/2/20 or 2020Q1.</summary>
    private const int ShortestText = 6;

    /// <summary>Room for a month's full name, a time to the tick and an offset.</summary>
    private const int LongestText = 48;

    private enum PeriodUnit
    {
        None,
        Quarter,
        Month,
        Week,
    }

    /// <summary>The date in a text; null if there is none, or anything else beside it.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="order">How to take 01/02/2020; with null, only spellings that leave no doubt are read.</param>
    /// <param name="periods">Whether 2020-01, 2020m1, 2020Q1 and 2020-W05 stand for their first days.</param>
    /// <param name="shortYear">Whether the year had two digits.</param>
    public static Moment? Read(ReadOnlySpan<byte> text, DateOrder? order, bool periods, out bool shortYear)
    {
        shortYear = false;
        if (text.Length is < ShortestText or > LongestText)
            return null;
        var scanner = new DateScanner(text);
        if (ReadDate(ref scanner, order, out shortYear) is { } date)
            return scanner.IsAtEnd ? date : TimeText.Read(ref scanner, date.Local);
        return periods ? ReadPeriod(text) : null;
    }

    private static Moment? ReadDate(ref DateScanner scanner, DateOrder? order, out bool shortYear)
    {
        shortYear = false;
        DatePart first = scanner.TakePart();
        char separator = scanner.TakeSeparator();
        DatePart second = scanner.TakePart();
        if (scanner.IsAtEnd)
        {
            bool isMonthAndYear = first.IsName && second.Digits == 4;
            return isMonthAndYear ? Moment.FromParts(second.Value, first.Value, day: 1) : null;
        }

        char nextSeparator = scanner.TakeSeparator();
        DatePart third = scanner.TakePart();
        bool namesMonth = first.IsName || second.IsName;
        bool isSeparatedAlike = separator == nextSeparator && separator is '-' or '/' or '.';
        if (!namesMonth && !isSeparatedAlike)
            return null;

        (DatePart year, DatePart month, DatePart day) = (EvidentOrder(first, second) ?? order) switch
        {
            DateOrder.Dmy => (third, second, first),
            DateOrder.Mdy => (third, first, second),
            DateOrder.Ymd => (first, second, third),
            _ => default,
        };
        shortYear = year.Digits == 2;
        if (year.Digits is not (2 or 4) || day.Digits is not (1 or 2) || month.Digits > 2)
            return null;

        // 1.2.10 is more likely a version than a date.
        if (shortYear && separator == '.' && !namesMonth && day.Digits + month.Digits < 4)
            return null;
        return Moment.FromParts(shortYear ? WithCentury(year.Value) : year.Value, month.Value, day.Value);
    }

    private static DateOrder? EvidentOrder(DatePart first, DatePart second)
    {
        if (first.Digits == 4)
            return DateOrder.Ymd;
        if (first.IsName)
            return DateOrder.Mdy;
        return second.IsName ? DateOrder.Dmy : null;
    }

    private static int WithCentury(int shortYear) =>
        2000 + shortYear <= LatestShortYear ? 2000 + shortYear : 1900 + shortYear;

    private static Moment? ReadPeriod(ReadOnlySpan<byte> text)
    {
        var scanner = new DateScanner(text);
        bool startsWithQuarter = scanner.Take("q");
        DatePart first = scanner.TakePart();
        char separator = scanner.TakeSeparator();
        PeriodUnit unit = startsWithQuarter ? PeriodUnit.Quarter : TakeUnit(ref scanner, separator);
        DatePart second = scanner.TakePart();

        bool yearIsFirst = first.Digits == 4;
        DatePart year = yearIsFirst ? first : second;
        int number = yearIsFirst ? second.Value : first.Value;

        // The last week of 9999 would pass the end of the calendar.
        if (!scanner.IsAtEnd || year.Digits != 4 || year.Value is 0 or 9999 || number < 1)
            return null;
        return unit switch
        {
            PeriodUnit.Quarter when number <= 4 => Moment.FromParts(year.Value, month: (3 * number) - 2, day: 1),
            PeriodUnit.Month => Moment.FromParts(year.Value, number, day: 1),
            PeriodUnit.Week when separator == '-' => MondayOf(year.Value, number),
            _ => null,
        };
    }

    private static PeriodUnit TakeUnit(ref DateScanner scanner, char separator)
    {
        if (scanner.Take("q"))
            return PeriodUnit.Quarter;
        if (scanner.Take("w"))
            return PeriodUnit.Week;
        return scanner.Take("m") || separator is '-' or '/' ? PeriodUnit.Month : PeriodUnit.None;
    }

    private static Moment? MondayOf(int year, int week) =>
        week <= ISOWeek.GetWeeksInYear(year) ? new Moment(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday)) : null;
}
