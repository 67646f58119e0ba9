using System.Text.Json;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>
/// Ties a MedicationRequest to the doses and dispenses that answer it. Under its id it is replaced by its doses. Under
/// its alias it stands, unless every dispense was called off.
/// </summary>
internal static class FhirOrder
{
    /// <summary>The id of the request that this is, or that it replaces.</summary>
    public static string? IdOf(JsonElement resource, string type) =>
        type switch
        {
            "MedicationRequest" when !IsForHome(resource) => resource.Get("id"u8).Text(),
            "MedicationAdministration" => Answered(resource),
            _ => null,
        };

    /// <summary>The alias of the request that this is, or that it answers.</summary>
    public static string? AliasOf(JsonElement resource, string type)
    {
        string? id = type == "MedicationRequest" ? resource.Get("id"u8).Text() : Answered(resource);
        return id is null ? null : $"MedicationRequest/{id}";
    }

    /// <summary>
    /// Its request, if a dose was withheld or a dispense called off; else null. A dose answers only to the id, which a
    /// request that is taken at home lacks.
    /// </summary>
    public static string? RefusedIn(JsonElement resource, string type) =>
        (type, resource.Status()) switch
        {
            (_, "entered-in-error") => null,
            ("MedicationAdministration", var status) when status is "not-done" || FhirModifiers.IsWithheld(resource) =>
                IdOf(resource, type),
            ("MedicationDispense", "declined" or "cancelled") => AliasOf(resource, type),
            _ => null,
        };

    private static string? Answered(JsonElement resource)
    {
        JsonElement order = resource.Get("request"u8).Or(resource.Get("authorizingPrescription"u8).FirstItem());
        return order.Get("reference"u8).Text() is { } url ? FhirReference.Parse(url).IdIf("MedicationRequest") : null;
    }

    /// <summary>Nobody records the doses taken at home, so those in the clinic are not all of them.</summary>
    private static bool IsForHome(JsonElement request)
    {
        string[] categories = [.. request.Get("category"u8).Codes()];
        if (categories.Contains("inpatient"))
            return false;
        return categories.Any(category => category is "community" or "discharge")
            || request.Get("dispenseRequest"u8).IsPresent();
    }
}
