using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels.Units;

/// <summary>How many readings are in one unit of measure, as it is spelt. No unit is the empty text.</summary>
internal sealed record UnitCount(string Unit, long Count)
{
    /// <summary>"1,200 in mmol/L".</summary>
    public override string ToString() =>
        Unit == "" ? $"{Wording.Count(Count)} without a unit" : $"{Wording.Count(Count)} in {Unit}";
}

/// <summary>The readings in one unit of measure, and how they are brought to the panel's.</summary>
internal sealed record UnitConversion(UnitCount Readings, Conversion Conversion)
{
    public string Unit => Readings.Unit;
}

/// <summary>Sorts readings into those that can be brought to the target unit, and those that cannot.</summary>
internal sealed class ConversionPlan
{
    private readonly List<UnitConversion> kept = [];
    private readonly List<UnitCount> unconvertible = [];

    public ConversionPlan(IEnumerable<UnitCount> units, string target, Analyte? analyte)
    {
        Target = target;
        Analyte = analyte;
        foreach (UnitCount readings in units)
        {
            if (MeasureUnits.Between(readings.Unit, target, analyte) is { } conversion)
                kept.Add(new UnitConversion(readings, conversion));
            else
                unconvertible.Add(readings);
        }
    }

    public string Target { get; }

    public Analyte? Analyte { get; }

    /// <summary>The readings that are in the target unit or can be converted to it.</summary>
    public IReadOnlyList<UnitConversion> Kept => kept;

    /// <summary>
    /// Those of them whose unit is not merely another spelling of the target, though it may be equal.
    /// </summary>
    public IReadOnlyList<UnitConversion> Converted =>
        kept.FindAll(each => MeasureUnits.Normalise(each.Unit) != MeasureUnits.Normalise(Target));

    public IReadOnlyList<UnitCount> Unconvertible => unconvertible;

    /// <summary>The expression for a reading's value in the target unit.</summary>
    public string ValueSql() => ByUnitSql(each => each.Conversion.Sql("value"), otherwise: "value");

    /// <summary>An expression that depends on a reading's unit.</summary>
    /// <param name="sqlFor">The expression for the readings of one unit.</param>
    /// <param name="otherwise">One that need not be spelt out for each unit that has it.</param>
    public string ByUnitSql(Func<UnitConversion, string> sqlFor, string otherwise)
    {
        // Indented to stand inside the script's list of columns.
        const string NewLine = "\n               ";
        string cases = string.Concat(
            from each in kept
            where sqlFor(each) != otherwise
            select $"{NewLine}WHEN {SqlText.Literal(each.Unit)} THEN {sqlFor(each)}"
        );
        return cases == "" ? otherwise : $"CASE measure_unit{cases}{NewLine}ELSE {otherwise} END";
    }
}
