using System.Globalization;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>A length of time, such as <c>90day</c> or <c>6h</c>. Months and years follow the calendar.</summary>
/// <param name="Modifier">The argument by which SQLite's date functions add it to a time.</param>
internal sealed record Duration(string Modifier)
{
    /// <summary>Past the year 9999 SQLite's date functions give NULL.</summary>
    private const int MostYears = 200;
    private const int MonthsInYear = 12;
    private const int MostDaysInYear = 366;

    public static Duration Zero { get; } = new("'+0 days'");

    /// <exception cref="FormatException">With the rest of a sentence that starts with the option.</exception>
    public static Duration Parse(string text)
    {
        if (text.Trim() == "0")
            return Zero;

        return PeriodLength.Parse(text) switch
        {
            { Kind: PeriodKind.Months, Size: <= MostYears * MonthsInYear } length => Of(length, "months"),
            { Kind: PeriodKind.Days, Size: <= MostYears * MostDaysInYear } length => Of(length, "days"),
            { Kind: PeriodKind.Seconds } length => Of(length, "seconds"),
            _ => throw new FormatException(
                $"must be a length of time up to {MostYears} years, such as 1year, 6month, 90day or 6h, not '{text}'."
            ),
        };
    }

    private static Duration Of(PeriodLength length, string unit) =>
        new(string.Create(CultureInfo.InvariantCulture, $"'+{(long)length.Size} {unit}'"));
}
