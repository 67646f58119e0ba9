using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>An Observation, which gives a reading for its own value and for that of each component.</summary>
internal static class FhirObservation
{
    /// <summary>Free text also holds postcodes, so a bare whole number this long is not taken from it.</summary>
    private const int PostcodeDigits = 5;

    public static void Read(JsonElement observation, RecordOrigin origin, ExtractWriter writer)
    {
        // Everything is read before anything is stored, so that a rejected resource leaves no part of itself.
        var readings = new List<(Coding, Quantity)>();
        if (ReadingIn(observation) is { } own)
            readings.Add(own);
        var skipped = new List<string>();
        foreach (JsonElement component in observation.Get("component"u8).Items())
        {
            if (FhirModifiers.HasUnknownMeaning(component))
                skipped.Add($"components {FhirModifiers.UnknownMeaning}");
            else if (ReadingIn(component) is { } reading)
                readings.Add(reading);
            else
                skipped.Add("components whose value is not a number");
        }

        if (readings.Count == 0)
        {
            bool isModified = observation.Get("component"u8).Items().Any(FhirModifiers.HasUnknownMeaning);
            string reason = isModified ? FhirModifiers.UnknownMeaning : "whose value is not a number";
            writer.Withdraw(origin, $"observations {reason}");
            return;
        }

        JsonElement effective = EffectiveTime(observation);
        if (effective.Or(observation.Get("issued"u8)).Time() is not { } time)
        {
            writer.Withdraw(origin, "observations without a full date");
            return;
        }

        if (!effective.IsPresent())
            writer.Count(ExtractNotes.DatedByIssue);
        skipped.ForEach(writer.Skip);
        foreach ((Coding coding, Quantity quantity) in readings)
            writer.AddReading(origin, time, coding, quantity);
    }

    private static JsonElement EffectiveTime(JsonElement observation)
    {
        JsonElement period = observation.Get("effectivePeriod"u8);
        JsonElement timing = observation.Get("effectiveTiming"u8);
        return observation
            .Get("effectiveDateTime"u8)
            .Or(observation.Get("effectiveInstant"u8))
            .Or(period.Get("start"u8))
            .Or(period.Get("end"u8))
            .Or(timing.Get("event"u8).FirstItem())
            .Or(timing.Get("repeat"u8).Get("boundsPeriod"u8).Get("start"u8));
    }

    /// <summary>Of the observation itself, or of a component. Null if it has no number.</summary>
    private static (Coding, Quantity)? ReadingIn(JsonElement part)
    {
        if (ValueIn(part) is not { } quantity)
            return null;
        Coding? coding = part.Get("code"u8).Concept(CodeSystem.Loinc);
        return (coding ?? throw new BadRecordException("has a value but no code"), quantity);
    }

    private static Quantity? ValueIn(JsonElement part)
    {
        JsonElement quantity = part.Get("valueQuantity"u8);
        if (quantity.Get("value"u8).Or(part.Get("valueInteger"u8)).Text() is not { } text)
            return part.Get("valueString"u8).Text() is { } freeText ? ValueInFreeText(freeText) : null;

        string? unit = UnitOf(quantity);
        string? comparator = quantity.Get("comparator"u8).Text();
        if (comparator is not (null or "<" or "<=" or ">" or ">="))
            throw new BadRecordException("has a comparator that is not <, <=, > or >=");
        if (FhirJson.Number(text) is { } value)
            return new Quantity(value, unit, comparator);
        return Quantity.ParseCensored(text, unit)
            ?? throw new BadRecordException("has a quantity whose value is not a number");
    }

    private static Quantity? ValueInFreeText(string text)
    {
        if (text.Length >= PostcodeDigits && text.All(char.IsAsciiDigit))
            return null;
        return FhirJson.Number(text) is { } value
            ? new Quantity(value, Unit: null)
            : Quantity.ParseCensored(text, unit: null);
    }

    // The code is the unit for machines only if it is UCUM's.
    private static string? UnitOf(JsonElement quantity)
    {
        JsonElement code = quantity.Get("code"u8);
        JsonElement written = quantity.Get("unit"u8);
        bool isUcum = quantity.Get("system"u8).Text()?.Contains("unitsofmeasure", StringComparison.Ordinal) == true;
        return (isUcum ? code.Or(written) : written.Or(code)).Text();
    }
}
