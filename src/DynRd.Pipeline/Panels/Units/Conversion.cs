using System.Globalization;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels.Units;

/// <summary>A change of unit: value × <paramref name="Factor"/> + <paramref name="Shift"/>.</summary>
internal readonly record struct Conversion(double Factor, double Shift = 0)
{
    private const int DigitsInSql = 15;
    private const int DigitsInNotes = 6;

    // Unrounded, 1.13 g/L × 100 is 112.99999999999999, which is on the wrong side of a cutoff of 113 mg/dL.
    private const int DecimalsKept = 10;

    /// <summary>Under a smaller factor next to nothing would be left, so twice the decimals are kept.</summary>
    private const double TinyFactor = 1e-9;

    /// <summary>A factor that is this near a short decimal, in its digits, differs only by rounding errors.</summary>
    private const int TrustedDigits = 14;

    public static Conversion None { get; } = new(Factor: 1);

    public Conversion Inverse => new(1 / Factor, -Shift / Factor);

    /// <summary>Whether it only moves the decimal point, so that round values stay round.</summary>
    public bool IsDecimal => Shift == 0 && Factor == ToDigits(Math.Pow(10, Math.Round(Math.Log10(Factor))), digits: 1);

    public static double ToDigits(double number, int digits) =>
        double.Parse(number.ToString($"e{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public double Apply(double value) => ToDigits(value * Factor + Shift, TrustedDigits);

    /// <summary>The expression that converts a column or a number.</summary>
    public string Sql(string value)
    {
        if (this == None)
            return value;
        int decimals = Factor < TinyFactor ? 2 * DecimalsKept : DecimalsKept;
        return $"round({Formula(value, DigitsInSql)}, {decimals})";
    }

    public Conversion Then(Conversion next) => new(Factor * next.Factor, Shift * next.Factor + next.Shift);

    /// <summary>Makes 100 of the 99.99999999999997 that multiplying out prefixes can leave.</summary>
    public Conversion Tidied()
    {
        const int ShortDecimal = 10;
        double tidy = ToDigits(Factor, ShortDecimal);
        return tidy == ToDigits(Factor, TrustedDigits) ? this with { Factor = tidy } : this;
    }

    /// <summary>"value * 0.09148 + 2.152".</summary>
    public override string ToString() => this == None ? "they are" : Formula("value", DigitsInNotes);

    private string Formula(string value, int digits)
    {
        string Text(double number) => Wording.Number(number, digits).Replace(",", "", StringComparison.Ordinal);

        string scaled = $"{value} * {Text(Factor)}";
        return Shift switch
        {
            0 => scaled,
            < 0 => $"{scaled} - {Text(-Shift)}",
            _ => $"{scaled} + {Text(Shift)}",
        };
    }
}
