using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Panels.Units;

/// <summary>Units of measure as laboratories spell them, and the conversions between them.</summary>
internal static partial class MeasureUnits
{
    /// <summary>The master equation for HbA1c, from IFCC values in mmol/mol to NGSP values in percent.</summary>
    private static readonly Conversion IfccToNgsp = new(Factor: 0.09148, Shift: 2.152);

    private static readonly Conversion FahrenheitToCelsius = new(Factor: 5.0 / 9, Shift: -32 * 5.0 / 9);

    /// <summary>One spelling for each unit, so that <c>mm[Hg]</c> and <c>mmHg</c> are the same.</summary>
    public static string Normalise(string unit)
    {
        static bool Matters(char letter) =>
            !char.IsWhiteSpace(letter) && letter is not ('[' or ']' or '{' or '}' or '_');

        // The micro sign and the Greek letter mu look alike, and both occur.
        string plain = string.Concat(unit.ToLowerInvariant().Where(Matters)).Replace('µ', 'u').Replace('μ', 'u');
        return plain switch
        {
            "mg/100ml" or "mg%" => "mg/dl",
            "percent" or "%hb" or "%ofhb" => "%",
            "lbav" or "lbs" => "lb",
            "ini" or "inch" or "inches" => "in",
            "°c" or "degc" => "cel",
            "°f" => "degf",
            "bpm" => "/min",
            "10*-3.eq/l" => "meq/l",
            "k/ul" or "k/mm3" or "thou/ul" => "10*3/ul",
            "m/ul" or "mil/ul" => "10*6/ul",
            _ => plain,
        };
    }

    /// <summary>How to turn one unit into another, or null if that cannot be done for this analyte.</summary>
    public static Conversion? Between(string from, string to, Analyte? analyte)
    {
        if (Rescaling(from, to) is { } rescaling)
            return rescaling;

        foreach (Bridge bridge in Bridges(analyte))
        {
            if ((bridge.Cross(from, to) ?? bridge.Reversed.Cross(from, to)) is { } conversion)
                return conversion.Tidied();
        }

        return null;
    }

    /// <summary>The conversion between two units of one kind, which needs no analyte; null for any others.</summary>
    private static Conversion? Rescaling(string from, string to)
    {
        if (Normalise(from) == Normalise(to))
            return Conversion.None;
        if (Parse(from) is not { } source || Parse(to) is not { } target || source.Dimension != target.Dimension)
            return null;

        // To UCUM {score} is the number 1, but a score of 1 is not 100%.
        Conversion conversion = new Conversion(source.Size / target.Size).Tidied();
        bool isOnlyAnnotation = WithoutAnnotations(from) == "" || WithoutAnnotations(to) == "";
        return isOnlyAnnotation && conversion != Conversion.None ? null : conversion;
    }

    private static ParsedUnit? Parse(string unit)
    {
        if (string.IsNullOrWhiteSpace(unit))
            return null;
        string plain = Normalise(WithoutAnnotations(unit)).Replace('²', '2').Replace('³', '3');
        return ParsedUnit.Parse(plain.Replace("mcg", "ug", StringComparison.Ordinal));
    }

    private static string WithoutAnnotations(string unit) => Annotation().Replace(unit, "").Trim();

    /// <summary>
    /// UCUM's annotations, which mean nothing, and the body surface of an eGFR, which UCUM writes as one. D-dimer's two
    /// scales differ by a factor of two, so theirs stay.
    /// </summary>
    [GeneratedRegex(@"\{(?!feu|ddu)[^{}]*\}|/1\.73[ _]?m\^?[2²]$", RegexOptions.IgnoreCase)]
    private static partial Regex Annotation();

    private static IEnumerable<Bridge> Bridges(Analyte? analyte)
    {
        yield return new Bridge("degF", "Cel", FahrenheitToCelsius);
        if (analyte == Analyte.HbA1c)
            yield return new Bridge("mmol/mol", "%", IfccToNgsp);
        if (analyte?.MgDlPerMmolL is { } mass)
            yield return new Bridge("mmol/L", "mg/dL", new Conversion(mass));
        if (analyte?.Valence is { } valence)
            yield return new Bridge("mmol/L", "meq/L", new Conversion(valence));
        if (analyte is { MgDlPerMmolL: { } ionMass, Valence: { } charge })
            yield return new Bridge("meq/L", "mg/dL", new Conversion(ionMass / charge));
    }

    /// <summary>A conversion between units of two kinds.</summary>
    private sealed record Bridge(string Near, string Far, Conversion Across)
    {
        public Bridge Reversed => new(Far, Near, Across.Inverse);

        public Conversion? Cross(string from, string to) =>
            Rescaling(from, Near) is { } before && Rescaling(Far, to) is { } after
                ? before.Then(Across).Then(after)
                : null;
    }
}
