using System.Globalization;
using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>A measured value, or the limit that it is known to lie beyond.</summary>
/// <param name="Value">Null for a censored value whose limit is not known.</param>
/// <param name="Unit">As the source spells it.</param>
/// <param name="Censored">Null, or one of &lt; &lt;= &gt; &gt;=.</param>
internal readonly partial record struct Quantity(double? Value, string? Unit, string? Censored = null)
{
    /// <summary>Reads <c>&lt;5</c>, <c>&gt;= 1.5 mg/dL</c>, <c>Low</c> and <c>High</c>; null for other text.</summary>
    public static Quantity? ParseCensored(string text, string? unit) =>
        text.ToUpperInvariant() switch
        {
            "LOW" or "LO" => new Quantity(Value: null, unit, "<"),
            "HIGH" or "HI" => new Quantity(Value: null, unit, ">"),
            _ => ParseLimit(text, unit),
        };

    private static Quantity? ParseLimit(string text, string? unit)
    {
        Match match = Limit().Match(text);
        if (!match.Success)
            return null;

        Group ownUnit = match.Groups["unit"];
        string sign = match.Groups["sign"].Value.ToUpperInvariant() switch
        {
            "≤" => "<=",
            "≥" => ">=",
            "LESS THAN" => "<",
            "GREATER THAN" => ">",
            string plain => plain,
        };
        return new Quantity(ParseNumber(match.Groups["number"].Value), ownUnit.Success ? ownUnit.Value : unit, sign);
    }

    // "1,500" is 1.5 or 1500, and one cell cannot say which.
    private static double? ParseNumber(string number)
    {
        bool mayBeThousands = number is [not '0', .., ',', _, _, _];
        return mayBeThousands ? null : double.Parse(number.Replace(',', '.'), CultureInfo.InvariantCulture);
    }

    [GeneratedRegex(
        @"^(?<sign>[<>]=?|[≤≥]|less than|greater than) *(?<number>-?([0-9]{1,15}([.,][0-9]+)?|\.[0-9]+))"
            + @" *(?<unit>%|[a-zµμ]+/[^ ]+|mm\[?hg\]?)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Limit();
}
