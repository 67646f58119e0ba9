using System.Text.Json;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>The resources that record a treatment.</summary>
internal static class FhirTreatment
{
    public static IReadOnlyList<string> Types { get; } =
    [
        "MedicationRequest",
        "MedicationAdministration",
        "MedicationDispense",
        "MedicationStatement",
        "Procedure",
        "Immunization",
    ];

    public static void Read(JsonElement resource, string type, Origin origin, ExtractWriter writer)
    {
        if (
            resource.Get("doNotPerform"u8).ValueKind == JsonValueKind.True
            || resource.Get("intent"u8).Text() is "proposal" or "option"
        )
        {
            writer.Withdraw(origin, $"{type} resources that only propose a treatment, or forbid it");
            return;
        }

        JsonElement period = resource
            .Get("effectivePeriod"u8)
            .Or(resource.Get("performedPeriod"u8))
            .Or(
                resource
                    .Get("dosageInstruction"u8)
                    .Items()
                    .FirstOrDefault()
                    .Get("timing"u8)
                    .Get("repeat"u8)
                    .Get("boundsPeriod"u8)
            );
        JsonElement start = resource
            .Get("authoredOn"u8)
            .Or(resource.Get("effectiveDateTime"u8))
            .Or(resource.Get("performedDateTime"u8))
            .Or(resource.Get("occurrenceDateTime"u8))
            .Or(resource.Get("whenHandedOver"u8))
            .Or(resource.Get("whenPrepared"u8))
            .Or(period.Get("start"u8));
        if (start.Or(resource.Get("dateAsserted"u8)).Time() is not { } time)
        {
            writer.Withdraw(origin, $"{type} resources without a full date");
            return;
        }

        JsonElement concept = resource
            .Get("medicationCodeableConcept"u8)
            .Or(resource.Get("code"u8))
            .Or(resource.Get("vaccineCode"u8));
        string? reference = resource.Get("medicationReference"u8).Get("reference"u8).Text(),
            medication = null;
        if (reference is ['#', .. var local])
        {
            concept = resource
                .Get("contained"u8)
                .Items()
                .FirstOrDefault(contained => contained.Get("id"u8).Text() == local)
                .Get("code"u8);
        }
        else if (reference is not null)
        {
            medication = $"Medication/{FhirJson.Target(reference).Id}";
        }

        if ((medication is null ? concept.Concept(FhirJson.RxNorm) : new(medication)) is not { } coding)
        {
            writer.Withdraw(origin, $"{type} resources without a code");
            return;
        }

        writer.AddTreatment(origin, time, coding, period.Get("end"u8).Time(), medicationId: medication);
        if (!start.IsPresent())
            writer.Caveat("medication statements without an effective time, dated by when they were asserted");
    }
}
