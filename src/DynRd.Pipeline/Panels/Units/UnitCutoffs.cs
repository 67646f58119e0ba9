using System.Text.RegularExpressions;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Panels.Units;

/// <summary>
/// The cutoff as it is stated in each unit of measure. A guideline's 6.0% and 42 mmol/mol are two round numbers, and
/// not one converted, so each reading must be compared with its own.
/// </summary>
internal sealed partial class UnitCutoffs
{
    private const string Key = "running_cutoff";
    private const string Example = "6.0 %,42 mmol/mol";

    private readonly Cutoff[] cutoffs;

    private UnitCutoffs(Cutoff[] cutoffs) => this.cutoffs = cutoffs;

    /// <summary>Reads numbers with their units. A single number may go without, and is in the panel's unit.</summary>
    /// <exception cref="FormatException">With the rest of a sentence that starts with the option.</exception>
    public static UnitCutoffs Parse(IReadOnlyList<string> texts)
    {
        Cutoff[] cutoffs = Array.ConvertAll(OptionText.Items(texts), ParseOne);
        if (cutoffs.Length == 0 || (cutoffs.Length > 1 && cutoffs.Any(cutoff => cutoff.Unit is null)))
            throw new FormatException($"must give each number its unit, and use a decimal point, as in '{Example}'.");
        return new UnitCutoffs(cutoffs);
    }

    /// <summary>
    /// The expression for a reading's cutoff in the panel's unit. It is converted by the very arithmetic that converts
    /// the reading, so that a tie stays a tie.
    /// </summary>
    /// <exception cref="DynRdException">Some readings have no cutoff or two, or a cutoff's unit is foreign.</exception>
    public string Sql(ConversionPlan plan)
    {
        foreach (string unit in cutoffs.Select(cutoff => cutoff.Unit).OfType<string>())
        {
            if (MeasureUnits.Between(unit, plan.Target, plan.Analyte) is null)
            {
                throw new DynRdException(
                    $"{Option(Key)} has the unit {unit}, which is not one of this quantity: the readings are "
                        + $"{string.Join(", ", plan.Kept.Select(each => each.Readings))}. Give the cutoff as they are."
                );
            }
        }

        string SqlFor(UnitConversion each) => each.Conversion.Sql(Wording.Exact(CutoffOf(each.Readings, plan)));
        return plan.ByUnitSql(SqlFor, otherwise: SqlFor(plan.Kept[0]));
    }

    private static Cutoff ParseOne(string text)
    {
        Match match = NumberAndUnit().Match(text);
        if (!match.Success || OptionText.NumberOrNull(match.Groups["number"].Value) is not { } value)
            throw new FormatException($"must be numbers with their units, as in '{Example}', not '{text}'.");
        string unit = match.Groups["unit"].Value;
        return new Cutoff(value, unit == "" ? null : unit);
    }

    [GeneratedRegex(@"^(?<number>[+-]?[0-9.]{1,30}(e[+-]?[0-9]{1,2})?)\s*(?<unit>.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberAndUnit();

    /// <summary>The cutoff in these readings' unit: the one given for it, else one that differs by a prefix.</summary>
    private double CutoffOf(UnitCount readings, ConversionPlan plan)
    {
        double[] Reached(Predicate<Conversion> isAllowed) =>
            [
                .. cutoffs
                    .Select(cutoff =>
                        MeasureUnits.Between(cutoff.Unit ?? plan.Target, readings.Unit, plan.Analyte) is { } way
                        && isAllowed(way)
                            ? way.Apply(cutoff.Value)
                            : double.NaN
                    )
                    .Where(double.IsFinite)
                    .Distinct(),
            ];

        double[] own = Reached(way => way == Conversion.None);
        double[] candidates = own.Length > 0 ? own : Reached(way => way.IsDecimal);
        if (candidates is [double only])
            return only;

        string howMany = candidates.Length == 0 ? "no cutoff" : "more than one cutoff";
        throw new DynRdException(
            $"{Option(Key)} gives {howMany} for some of the running readings: {readings.ToString()}. Give one for "
                + $"each unit, as the rule states it, such as '{Example}'."
        );
    }

    /// <summary>A number and its unit, which is null for the panel's own.</summary>
    private sealed record Cutoff(double Value, string? Unit);
}
