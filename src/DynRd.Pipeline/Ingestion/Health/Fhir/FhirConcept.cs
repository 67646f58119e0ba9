using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>FHIR's codes, codings and concepts, read from JSON.</summary>
internal static class FhirConcept
{
    /// <summary>One of FHIR's own codes, in lower case.</summary>
    public static string? Code(this JsonElement element) => element.Text()?.ToLowerInvariant();

    /// <summary>A resource's status, which is empty if it has none.</summary>
    public static string Status(this JsonElement resource) => resource.Get("status"u8).Code() ?? "";

    /// <summary>The codes in a code, a Coding, a CodeableConcept or a list of them: versions differ in which.</summary>
    public static IEnumerable<string> Codes(this JsonElement element) =>
        element
            .Items()
            .SelectMany(item => item.Get("coding"u8).Or(item).Items())
            .Select(coding => coding.Get("code"u8).Or(coding).Code())
            .OfType<string>();

    /// <summary>A CodeableConcept, led by its first coding in the preferred system, else by its first.</summary>
    public static Coding? Concept(this JsonElement concept, CodeSystem preferred)
    {
        Coding? lead = null;
        string? otherCodes = null;
        string? codings = null;
        foreach (JsonElement coding in concept.Get("coding"u8).Items())
        {
            if (coding.Get("code"u8).Text() is not { } code)
                continue;
            var next = new Coding(code, coding.Get("display"u8).Text()) { System = coding.Get("system"u8).Text() };
            Coding? passedOver = next;
            if (lead is null || (!preferred.IsNamedBy(lead.System) && preferred.IsNamedBy(next.System)))
            {
                passedOver = lead;
                lead = next;
            }

            if (passedOver is null)
                continue;
            codings = Join([codings, Qualified(passedOver.System, passedOver.Code)]);
            if (passedOver.Code != lead.Code)
                otherCodes = Join([otherCodes, passedOver.Code]);
        }

        string? label = lead?.Label ?? concept.Get("text"u8).Text();
        if (lead is null)
            return label is null ? null : new Coding(label, label);
        return lead with { Label = label, OtherCodes = otherCodes, Codings = codings };
    }

    /// <summary>A code as <see cref="Coding.Codings"/> lists it.</summary>
    public static string Qualified(string? system, string code) => $"{system}|{code}".Replace(' ', '_');

    /// <summary>Lists of codes as one; null if there are none.</summary>
    public static string? Join(IEnumerable<string?> lists)
    {
        string joined = string.Join(' ', lists.OfType<string>());
        return joined == "" ? null : joined;
    }
}
