using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>An Encounter, which is an admission or some other visit.</summary>
internal static class FhirEncounter
{
    /// <summary>
    /// HL7's inpatient class with its acute and non-acute kinds, and its short stay; then what version 2 messages and
    /// DSTU2 call the first.
    /// </summary>
    private static readonly HashSet<string> InpatientClasses = ["imp", "acute", "nonac", "ss", "i", "inpatient"];

    /// <summary>
    /// The id of the Encounter in which something happened. R4's medication resources call it context.
    /// </summary>
    public static string? Of(JsonElement resource) => IdIn(resource.Get("encounter"u8).Or(resource.Get("context"u8)));

    public static void Read(JsonElement encounter, RecordOrigin origin, ExtractWriter writer)
    {
        // R5 has actualPeriod, and a list of concepts where R4 has one coding for the class.
        JsonElement period = encounter.Get("period"u8).Or(encounter.Get("actualPeriod"u8));
        if (period.Get("start"u8).Time() is not { } start)
        {
            writer.Withdraw(origin, "encounters without a full date");
            return;
        }

        bool isAdmission = encounter.Get("class"u8).Codes().Any(InpatientClasses.Contains);
        Moment? end = period.EndTime() ?? FhirDuration.EndOf(start, encounter.Get("length"u8));

        // Only an admission can be open for long.
        if (!isAdmission)
            end ??= start;
        StayKind kind = isAdmission ? StayKind.Admission : StayKind.Visit;
        writer.AddStay(origin, new Stay(kind, start, end, PartOf: IdIn(encounter.Get("partOf"u8))));
    }

    // A context may be an EpisodeOfCare, and a contained Encounter has no id outside its resource.
    private static string? IdIn(JsonElement reference) =>
        reference.Get("reference"u8).Text() is { } url ? FhirReference.Parse(url).IdIf("Encounter") : null;
}
