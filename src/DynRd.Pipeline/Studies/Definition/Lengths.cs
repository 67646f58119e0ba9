using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>Lengths of time in a study file, which are written as those of the option <c>every</c>.</summary>
internal static class Lengths
{
    private const double DaysPerMonth = 365.25 / 12;
    private const double MostDays = 100 * 365.25;

    /// <exception cref="FormatException">With the rest of a sentence that starts with the key.</exception>
    public static TimeSpan Parse(string text)
    {
        double? seconds = PeriodLength.Parse(text) switch
        {
            { Kind: PeriodKind.Seconds, Size: var size } => size,
            { Kind: PeriodKind.Days, Size: var size } => size * TimeSpan.SecondsPerDay,
            { Kind: PeriodKind.Months, Size: var size } => size * DaysPerMonth * TimeSpan.SecondsPerDay,
            _ => null,
        };
        if (seconds is <= MostDays * TimeSpan.SecondsPerDay)
            return TimeSpan.FromSeconds(seconds.Value);
        throw new FormatException($"must be a length such as 30s, 10min, 36h, 8day or 2month, not '{text}'.");
    }
}
