using System.Globalization;

namespace DynRd.Statistics;

/// <summary>Numbers as they read in a sentence, the same in every culture.</summary>
internal static class Wording
{
    private const double LargestWrittenOut = 1e12;

    /// <summary>"4,000".</summary>
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>"1 gap", "4,000 units".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Rounded to significant digits, with an exponent only when very large or small.</summary>
    public static string Number(double value, int digits = 4)
    {
        double size = Math.Abs(value);
        bool hasMoreWholeDigits = size >= Math.Pow(10, digits) - 0.5;
        string format = hasMoreWholeDigits && size < LargestWrittenOut ? "N0" : $"g{digits}";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>"12.5%".</summary>
    public static string Percent(double share) => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%";
}
