using System.Text.Json;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>The MedicationRequest that a dose or a dispense answers.</summary>
internal static class FhirOrder
{
    /// <summary>Its id; null if the resource names none.</summary>
    public static string? Of(JsonElement resource)
    {
        JsonElement order = resource.Get("request"u8).Or(resource.Get("authorizingPrescription"u8).FirstItem());
        return order.Get("reference"u8).Text() is { } url ? FhirReference.Parse(url).IdIf("MedicationRequest") : null;
    }

    /// <summary>Its id, if the dose was withheld or the dispense called off; else null.</summary>
    public static string? RefusedIn(JsonElement resource) =>
        Of(resource) is { } order && resource.Status() is "not-done" or "declined" or "cancelled" ? order : null;
}
