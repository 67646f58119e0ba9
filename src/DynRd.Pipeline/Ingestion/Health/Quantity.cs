using System.Globalization;
using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>A measured value, or the limit that it is known to lie beyond.</summary>
/// <param name="Value">Null for a censored value whose limit is not known.</param>
/// <param name="Unit">As the source spells it.</param>
/// <param name="Censored">Null, or one of &lt; &lt;= &gt; &gt;=.</param>
internal readonly partial record struct Quantity(double? Value, string? Unit, string? Censored = null)
{
    /// <summary>Reads <c>&lt;5</c>, <c>&gt;= 1.5 mg/dL</c>, <c>Low</c> and <c>High</c>; null for any other text.</summary>
    public static Quantity? ParseCensored(string text, string? unit)
    {
        if (text.ToUpperInvariant() is ("LOW" or "LO" or "HIGH" or "HI") and var word)
            return new(null, unit, word[0] == 'L' ? "<" : ">");
        if (Limit().Match(text) is not { Success: true } match)
            return null;

        // "<1,500" is 1.5 or 1500, and one cell cannot say which: the flag is kept without a limit.
        string number = match.Groups["number"].Value;
        bool unclear =
            number.IndexOf(',', StringComparison.Ordinal) is > 0 and int comma
            && number.Length - comma == 4
            && number[0] != '0';
        string sign = match.Groups["sign"].Value.ToUpperInvariant() switch
        {
            "≤" => "<=",
            "≥" => ">=",
            "LESS THAN" => "<",
            "GREATER THAN" => ">",
            var plain => plain,
        };
        double? limit = unclear ? null : double.Parse(number.Replace(',', '.'), CultureInfo.InvariantCulture);
        return new(limit, match.Groups["unit"] is { Success: true } own ? own.Value : unit, sign);
    }

    [GeneratedRegex(
        @"^(?<sign>[<>]=?|[≤≥]|less than|greater than) *(?<number>-?([0-9]{1,15}([.,][0-9]+)?|\.[0-9]+))"
            + @" *(?<unit>%|[a-zµμ]+/[^ ]+|mm\[?hg\]?)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Limit();
}
