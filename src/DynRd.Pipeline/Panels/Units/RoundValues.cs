using Dapper;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels.Units;

/// <summary>
/// Finds readings that stand for a round value of the panel's unit, but miss it once converted. 6.0% is reported as
/// 42 mmol/mol, which converts to 5.994%, so a cutoff of 6 would put those patients on the wrong side.
/// </summary>
internal static class RoundValues
{
    /// <summary>A cutoff has no more significant digits than 126 mg/dL has.</summary>
    private const int MostDigits = 3;

    private const int MostValuesTried = 500;
    private const int MostDecimals = 6;

    /// <summary>The note, with the roundest such value for its example; null if there is none.</summary>
    /// <param name="db">The database.</param>
    /// <param name="plan">How the running readings are converted.</param>
    /// <param name="filterSql">Which readings they are.</param>
    public static Note? Straddled(SqliteConnection db, ConversionPlan plan, string filterSql)
    {
        string query = $"""
            SELECT value FROM readings WHERE {filterSql} AND measure_unit = @Unit
            GROUP BY value ORDER BY count(*) DESC, value LIMIT {MostValuesTried}
            """;
        Miss? miss = plan
            .Kept.Where(each => !each.Conversion.IsDecimal)
            .SelectMany(each => Misses(each, [.. db.Query<double>(query, new { each.Unit })]))
            .OrderBy(each => each.Digits)
            .ThenBy(each => each.Converted > each.Round)
            .FirstOrDefault();
        return miss is null
            ? null
            : MeasureNotes.Straddled(miss.Round, plan.Target, miss.Reported, miss.Unit, miss.Converted);
    }

    private static IEnumerable<Miss> Misses(UnitConversion readings, double[] values)
    {
        int decimals = Enumerable
            .Range(0, MostDecimals)
            .FirstOrDefault(places => values.All(value => Math.Round(value, places) == value), MostDecimals);
        return from value in values
            let converted = readings.Conversion.Apply(value)
            from digits in Enumerable.Range(1, MostDigits)
            let round = Conversion.ToDigits(converted, digits)
            where round != converted && Math.Round(readings.Conversion.Inverse.Apply(round), decimals) == value
            select new Miss(round, digits, value, readings.Unit, converted);
    }

    /// <summary>A round value, how a laboratory reports it in its own unit, and what that converts to.</summary>
    private sealed record Miss(double Round, int Digits, double Reported, string Unit, double Converted);
}
