using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>Stores what a resource says happened to a patient.</summary>
internal delegate void EventReader(JsonElement resource, string type, RecordOrigin origin, ExtractWriter writer);

/// <summary>The types of resource that are read.</summary>
internal static class FhirTypes
{
    /// <summary>Longer than any type of FHIR's. Types are printed, so other text must not pass for one.</summary>
    private const int LongestName = 39;

    /// <summary>Those that tell of something that happened to a patient.</summary>
    public static IReadOnlyDictionary<string, EventReader> Events { get; } =
        new Dictionary<string, EventReader>
        {
            ["Observation"] = (resource, _, origin, writer) => FhirObservation.Read(resource, origin, writer),
            ["Condition"] = (resource, _, origin, writer) => FhirCondition.Read(resource, origin, writer),
            ["Encounter"] = (resource, _, origin, writer) => FhirEncounter.Read(resource, origin, writer),
            ["MedicationRequest"] = FhirTreatment.Read,
            ["MedicationAdministration"] = FhirTreatment.Read,
            ["MedicationDispense"] = FhirTreatment.Read,
            ["MedicationStatement"] = FhirTreatment.Read,
            ["Procedure"] = FhirTreatment.Read,
            ["Immunization"] = FhirTreatment.Read,
        };

    private static HashSet<string> Known { get; } =
        new([.. Events.Keys, "Patient", "Bundle", "Medication", "Substance"], StringComparer.OrdinalIgnoreCase);

    /// <summary>A type's name, spelt as FHIR does if it is one that is read; null if it cannot be a type.</summary>
    public static string? Spelt(string? written)
    {
        if (written is null)
            return null;
        if (Known.TryGetValue(written, out string? known))
            return known;
        return written.Length <= LongestName && written.All(char.IsAsciiLetter) ? written : null;
    }
}
