using System.Text;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>How many readings are in one unit of measure, as it is spelt. No unit is the empty text.</summary>
internal sealed record UnitCount(string Unit, long Count)
{
    /// <summary>"1,200 in mmol/L".</summary>
    public override string ToString() =>
        Unit == "" ? $"{Wording.Count(Count)} without a unit" : $"{Wording.Count(Count)} in {Unit}";
}

/// <summary>Sorts readings into those that are in the target unit, can be converted to it, and cannot.</summary>
internal sealed class ConversionPlan
{
    private readonly List<(UnitCount Readings, Conversion Conversion)> converted = [];
    private readonly List<UnitCount> unconvertible = [];

    public ConversionPlan(IEnumerable<UnitCount> units, string target, Analyte? analyte)
    {
        foreach (UnitCount readings in units)
        {
            if (MeasureUnits.Between(readings.Unit, target, analyte) is not { } conversion)
            {
                unconvertible.Add(readings);
                continue;
            }

            KeepsAny = true;
            if (conversion != Conversion.None)
                converted.Add((readings, conversion));
        }
    }

    public IReadOnlyList<(UnitCount Readings, Conversion Conversion)> Converted => converted;

    public IReadOnlyList<UnitCount> Unconvertible => unconvertible;

    /// <summary>Whether any reading is in the target unit or can be converted to it.</summary>
    public bool KeepsAny { get; }

    /// <summary>The expression for a reading's value in the target unit.</summary>
    public string ValueSql()
    {
        // Indented to stand inside the script's list of columns.
        const string NewLine = "\n               ";
        if (converted.Count == 0)
            return "value";

        var sql = new StringBuilder("CASE measure_unit");
        foreach ((UnitCount readings, Conversion conversion) in converted)
            sql.Append(NewLine + "WHEN " + SqlText.Literal(readings.Unit) + " THEN " + conversion.Sql);
        return sql.Append(NewLine + "ELSE value END").ToString();
    }
}
