using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>target = value × <paramref name="Factor"/> + <paramref name="Shift"/>.</summary>
internal readonly record struct Conversion(double Factor, double Shift = 0)
{
    public static Conversion None { get; } = new(1);

    public Conversion Inverse => new(1 / Factor, -Shift / Factor);

    public Conversion Then(Conversion next) => new(Factor * next.Factor, Shift * next.Factor + next.Shift);

    // Rounded because 1.13 g/L × 100 is 112.99999999999999, which is on the wrong side of a cutoff of 113 mg/dL.
    public string Sql => this == None ? "value" : $"round({Formula("value", 15)}, 10)";

    public string Formula(string value, int digits) =>
        $"{value} * {Text(Factor, digits)}"
        + (Shift == 0 ? "" : $" {(Shift < 0 ? '-' : '+')} {Text(Math.Abs(Shift), digits)}");

    private static string Text(double number, int digits) =>
        Wording.Number(number, digits).Replace(",", "", StringComparison.Ordinal);
}

/// <summary>Units of measure as laboratories spell them, and the conversions between them.</summary>
internal static class MeasureUnits
{
    // Each unit's conversion to the first of its dimension.
    private static readonly Dictionary<string, (Dimension Dimension, Conversion ToBase)> Known = new()
    {
        ["mg/dl"] = (Dimension.MassPerVolume, new(1)),
        ["g/l"] = (Dimension.MassPerVolume, new(100)),
        ["g/dl"] = (Dimension.MassPerVolume, new(1000)),
        ["mg/ml"] = (Dimension.MassPerVolume, new(100)),
        ["mg/l"] = (Dimension.MassPerVolume, new(0.1)),
        ["ug/ml"] = (Dimension.MassPerVolume, new(0.1)),
        ["ug/dl"] = (Dimension.MassPerVolume, new(1e-3)),
        ["ug/l"] = (Dimension.MassPerVolume, new(1e-4)),
        ["ng/ml"] = (Dimension.MassPerVolume, new(1e-4)),
        ["mmol/l"] = (Dimension.MolesPerVolume, new(1)),
        ["mol/l"] = (Dimension.MolesPerVolume, new(1000)),
        ["umol/l"] = (Dimension.MolesPerVolume, new(1e-3)),
        ["nmol/l"] = (Dimension.MolesPerVolume, new(1e-6)),
        ["%"] = (Dimension.Percent, new(1)),
        ["mmol/mol"] = (Dimension.MoleFraction, new(1)),
        ["kg"] = (Dimension.Mass, new(1)),
        ["g"] = (Dimension.Mass, new(1e-3)),
        ["lb"] = (Dimension.Mass, new(0.45359237)),
        ["cm"] = (Dimension.Length, new(1)),
        ["m"] = (Dimension.Length, new(100)),
        ["in"] = (Dimension.Length, new(2.54)),
        ["mmhg"] = (Dimension.Pressure, new(1)),
        ["kpa"] = (Dimension.Pressure, new(1 / 0.133322)),
        ["cel"] = (Dimension.Temperature, new(1)),
        ["degf"] = (Dimension.Temperature, new(5.0 / 9, -160.0 / 9)),
    };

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

    /// <summary>One spelling for a unit: <c>mm[Hg]</c> and <c>mmHg</c> are the same. No unit is the empty text.</summary>
    public static string Normal(string unit) =>
        string.Concat(
            unit.ToLowerInvariant()
                .Where(letter => !char.IsWhiteSpace(letter) && letter is not ('[' or ']' or '{' or '}' or '_'))
                .Select(letter => letter is 'µ' or 'μ' ? 'u' : letter)
        ) switch
        {
            "mg/100ml" or "mg%" => "mg/dl",
            "percent" or "%hb" or "%ofhb" => "%",
            "lbav" or "lbs" => "lb",
            "ini" or "inch" or "inches" => "in",
            "°c" or "degc" => "cel",
            "°f" => "degf",
            "10*-3.eq/l" => "meq/l",
            var other => other,
        };

    /// <summary>How to turn one unit into another, or null if that cannot be done for this analyte.</summary>
    public static Conversion? Between(string from, string to, Analyte? analyte)
    {
        (from, to) = (Normal(from), Normal(to));
        if (from == to)
            return Conversion.None;
        if (!Known.TryGetValue(from, out var source) || !Known.TryGetValue(to, out var target))
            return null;
        Conversion? across =
            source.Dimension == target.Dimension
                ? Conversion.None
                : Bridge(source.Dimension, target.Dimension, analyte)
                    ?? Bridge(target.Dimension, source.Dimension, analyte)?.Inverse;
        return across is { } bridge ? source.ToBase.Then(bridge).Then(target.ToBase.Inverse) : null;
    }

    private static Conversion? Bridge(Dimension from, Dimension to, Analyte? analyte) =>
        (from, to) switch
        {
            (Dimension.MolesPerVolume, Dimension.MassPerVolume) when analyte?.MgDlPerMmolL is { } factor => new(factor),

            // The master equation from IFCC to NGSP values.
            (Dimension.MoleFraction, Dimension.Percent) when analyte == Analyte.HbA1c => new(0.09148, 2.152),
            _ => null,
        };
}
