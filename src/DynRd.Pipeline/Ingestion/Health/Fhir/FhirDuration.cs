using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>A Duration, or a Quantity of time.</summary>
internal static class FhirDuration
{
    /// <summary>UCUM's year, of which its month is a twelfth.</summary>
    private const double DaysInYear = 365.25;

    /// <summary>When a span ends; null if it has no length. After a date alone, that is its last day.</summary>
    /// <param name="start">When it begins.</param>
    /// <param name="duration">How long it is.</param>
    /// <param name="times">How often it runs, end to end.</param>
    /// <param name="usualUnit">The unit to take where none is given.</param>
    public static Moment? EndOf(Moment start, JsonElement duration, long times = 1, string? usualUnit = null)
    {
        if (duration.Get("value"u8).Number() is not (> 0 and double value))
            return null;
        JsonElement code = duration.Get("code"u8);
        JsonElement written = duration.Get("unit"u8);
        double? unitDays = DaysIn(code.Or(written).Code() ?? usualUnit) ?? DaysIn(written.Code());
        if (value * times * unitDays is not { } days)
            return null;
        if (days >= (DateTime.MaxValue - start.Local).Days)
            throw new BadRecordException("has a duration of thousands of years");
        return start with { Local = start.Local.AddDays(start.HasTime ? days : Math.Ceiling(days) - 1) };
    }

    private static double? DaysIn(string? unit) =>
        unit switch
        {
            "s" or "second" or "seconds" => 1.0 / TimeSpan.SecondsPerDay,
            "min" or "minute" or "minutes" => 1.0 / TimeSpan.MinutesPerDay,
            "h" or "hour" or "hours" => 1.0 / TimeSpan.HoursPerDay,
            "d" or "day" or "days" => 1,
            "wk" or "week" or "weeks" => 7,
            "mo" or "month" or "months" => DaysInYear / 12,
            "a" or "year" or "years" => DaysInYear,
            _ => null,
        };
}
