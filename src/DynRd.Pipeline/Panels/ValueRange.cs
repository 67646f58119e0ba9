using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>The values that a reading can plausibly have. Both ends are included, and either may be infinite.</summary>
internal sealed record ValueRange(double Low, double High)
{
    /// <summary>Reads <c>LOW,HIGH</c>. An end that is left empty is open.</summary>
    /// <exception cref="FormatException">With the rest of a sentence that starts with the option.</exception>
    public static ValueRange Parse(IReadOnlyList<string> texts)
    {
        string text = string.Join(',', texts);
        if (
            text.Split(',', StringSplitOptions.TrimEntries) is [string first, string second]
            && End(first, open: double.NegativeInfinity) is { } low
            && End(second, open: double.PositiveInfinity) is { } high
            && low < high
            && (double.IsFinite(low) || double.IsFinite(high))
        )
        {
            return new ValueRange(low, high);
        }

        throw new FormatException($"must be the lowest value to keep and then the highest, as in 3,20, not '{text}'.");
    }

    /// <summary>The condition that an expression lies in the range.</summary>
    public string Sql(string value)
    {
        if (double.IsInfinity(Low))
            return $"{value} <= {Wording.Exact(High)}";
        if (double.IsInfinity(High))
            return $"{value} >= {Wording.Exact(Low)}";
        return $"{value} BETWEEN {Wording.Exact(Low)} AND {Wording.Exact(High)}";
    }

    /// <summary>Where the values that it leaves out lie: "below 3 or above 20".</summary>
    public string Outside()
    {
        List<string> sides = [];
        if (double.IsFinite(Low))
            sides.Add($"below {Wording.Exact(Low)}");
        if (double.IsFinite(High))
            sides.Add($"above {Wording.Exact(High)}");
        return string.Join(" or ", sides);
    }

    private static double? End(string text, double open) =>
        text.TrimStart('+', '-').ToLowerInvariant() is "" or "inf" ? open : OptionText.NumberOrNull(text);
}
