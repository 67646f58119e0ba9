using System.Globalization;

namespace DynRd.Statistics;

internal enum PeriodKind
{
    /// <summary>Rows in order, however far apart.</summary>
    Visit,

    /// <summary>A step on a numeric period column.</summary>
    Number,

    /// <summary>Calendar months, counted from January.</summary>
    Months,

    /// <summary>Local calendar days. Day 0 is a Monday, so weeks run from Monday.</summary>
    Days,

    /// <summary>Elapsed seconds.</summary>
    Seconds,
}

/// <summary>The parsed value of <c>--every</c>.</summary>
internal readonly record struct PeriodLength(PeriodKind Kind, double Size)
{
    public const string Forms =
        "a positive number, year, quarter, month, week, day, a multiple such as 6month, 2h or 30min, or visit";

    public static PeriodLength? Parse(string text)
    {
        text = text.Trim().ToLowerInvariant();
        if (text == "visit")
            return new(PeriodKind.Visit, 1);
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double step))
            return step > 0 && double.IsFinite(step) ? new(PeriodKind.Number, step) : null;

        int digits = text.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (digits is < 0 or > 6)
            return null;
        double count = digits == 0 ? 1 : int.Parse(text.AsSpan(0, digits), CultureInfo.InvariantCulture);
        return count == 0
            ? null
            : text[digits..].Trim() switch
            {
                "year" or "years" => new(PeriodKind.Months, 12 * count),
                "quarter" or "quarters" => new(PeriodKind.Months, 3 * count),
                "month" or "months" => new(PeriodKind.Months, count),
                "week" or "weeks" => new(PeriodKind.Days, 7 * count),
                "day" or "days" or "d" => new(PeriodKind.Days, count),
                "hour" or "hours" or "h" => new(PeriodKind.Seconds, 3600 * count),
                "minute" or "minutes" or "min" => new(PeriodKind.Seconds, 60 * count),
                "second" or "seconds" or "s" => new(PeriodKind.Seconds, count),
                _ => null,
            };
    }
}
