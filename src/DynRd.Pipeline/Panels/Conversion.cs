using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>A change of unit: value × <paramref name="Factor"/> + <paramref name="Shift"/>.</summary>
internal readonly record struct Conversion(double Factor, double Shift = 0)
{
    private const int DigitsInSql = 15;
    private const int DigitsInNotes = 6;

    // Unrounded, 1.13 g/L × 100 is 112.99999999999999, which is on the wrong side of a cutoff of 113 mg/dL.
    private const int DecimalsKept = 10;

    public static Conversion None { get; } = new(Factor: 1);

    public Conversion Inverse => new(1 / Factor, -Shift / Factor);

    /// <summary>The expression that converts the column <c>value</c>.</summary>
    public string Sql => $"round({Formula(DigitsInSql)}, {DecimalsKept})";

    public Conversion Then(Conversion next) => new(Factor * next.Factor, Shift * next.Factor + next.Shift);

    /// <summary>"value * 0.09148 + 2.152".</summary>
    public override string ToString() => Formula(DigitsInNotes);

    private string Formula(int digits)
    {
        string Text(double number) => Wording.Number(number, digits).Replace(",", "", StringComparison.Ordinal);

        string scaled = $"value * {Text(Factor)}";
        return Shift switch
        {
            0 => scaled,
            < 0 => $"{scaled} - {Text(-Shift)}",
            _ => $"{scaled} + {Text(Shift)}",
        };
    }
}
