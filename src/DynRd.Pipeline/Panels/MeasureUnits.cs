namespace DynRd.Pipeline.Panels;

/// <summary>Units of measure as laboratories spell them, and the conversions between them.</summary>
internal static class MeasureUnits
{
    private const double KilogramsPerPound = 0.45359237;
    private const double CentimetresPerInch = 2.54;
    private const double KilopascalsPerMmHg = 0.133322;

    /// <summary>The master equation for HbA1c, from IFCC values in mmol/mol to NGSP values in percent.</summary>
    private static readonly Conversion IfccToNgsp = new(Factor: 0.09148, Shift: 2.152);

    /// <summary>By normalised spelling. The first unit of each dimension is its base.</summary>
    private static readonly Dictionary<string, KnownUnit> Known = new()
    {
        ["mg/dl"] = new(Dimension.MassPerVolume, Conversion.None),
        ["g/l"] = new(Dimension.MassPerVolume, new Conversion(100)),
        ["g/dl"] = new(Dimension.MassPerVolume, new Conversion(1000)),
        ["mg/ml"] = new(Dimension.MassPerVolume, new Conversion(100)),
        ["mg/l"] = new(Dimension.MassPerVolume, new Conversion(0.1)),
        ["ug/ml"] = new(Dimension.MassPerVolume, new Conversion(0.1)),
        ["ug/dl"] = new(Dimension.MassPerVolume, new Conversion(1e-3)),
        ["ug/l"] = new(Dimension.MassPerVolume, new Conversion(1e-4)),
        ["ng/ml"] = new(Dimension.MassPerVolume, new Conversion(1e-4)),
        ["mmol/l"] = new(Dimension.MolesPerVolume, Conversion.None),
        ["mol/l"] = new(Dimension.MolesPerVolume, new Conversion(1000)),
        ["umol/l"] = new(Dimension.MolesPerVolume, new Conversion(1e-3)),
        ["nmol/l"] = new(Dimension.MolesPerVolume, new Conversion(1e-6)),
        ["%"] = new(Dimension.Percent, Conversion.None),
        ["mmol/mol"] = new(Dimension.MoleFraction, Conversion.None),
        ["kg"] = new(Dimension.Mass, Conversion.None),
        ["g"] = new(Dimension.Mass, new Conversion(1e-3)),
        ["lb"] = new(Dimension.Mass, new Conversion(KilogramsPerPound)),
        ["cm"] = new(Dimension.Length, Conversion.None),
        ["m"] = new(Dimension.Length, new Conversion(100)),
        ["in"] = new(Dimension.Length, new Conversion(CentimetresPerInch)),
        ["mmhg"] = new(Dimension.Pressure, Conversion.None),
        ["kpa"] = new(Dimension.Pressure, new Conversion(1 / KilopascalsPerMmHg)),
        ["cel"] = new(Dimension.Temperature, Conversion.None),
        ["degf"] = new(Dimension.Temperature, new Conversion(Factor: 5.0 / 9, Shift: -32 * 5.0 / 9)),
    };

    /// <summary>What a unit measures. Only an analyte's own constant leads from one to another.</summary>
    private enum Dimension
    {
        MassPerVolume,
        MolesPerVolume,
        Percent,
        MoleFraction,
        Mass,
        Length,
        Pressure,
        Temperature,
    }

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
            "10*-3.eq/l" => "meq/l",
            _ => plain,
        };
    }

    /// <summary>How to turn one unit into another, or null if that cannot be done for this analyte.</summary>
    public static Conversion? Between(string from, string to, Analyte? analyte)
    {
        if (Normalise(from) == Normalise(to))
            return Conversion.None;

        KnownUnit? source = Known.GetValueOrDefault(Normalise(from));
        KnownUnit? target = Known.GetValueOrDefault(Normalise(to));
        if (source is null || target is null)
            return null;
        if (BetweenBases(source.Dimension, target.Dimension, analyte) is not { } betweenBases)
            return null;
        return source.ToBase.Then(betweenBases).Then(target.ToBase.Inverse);
    }

    private static Conversion? BetweenBases(Dimension from, Dimension to, Analyte? analyte)
    {
        if (from == to)
            return Conversion.None;
        return FromMolar(from, to, analyte) ?? FromMolar(to, from, analyte)?.Inverse;
    }

    private static Conversion? FromMolar(Dimension from, Dimension to, Analyte? analyte)
    {
        if (from == Dimension.MolesPerVolume && to == Dimension.MassPerVolume && analyte?.MgDlPerMmolL is { } factor)
            return new Conversion(factor);
        if (from == Dimension.MoleFraction && to == Dimension.Percent && analyte == Analyte.HbA1c)
            return IfccToNgsp;
        return null;
    }

    /// <summary>A unit's dimension, and its conversion to the base unit of that dimension.</summary>
    private sealed record KnownUnit(Dimension Dimension, Conversion ToBase);
}
