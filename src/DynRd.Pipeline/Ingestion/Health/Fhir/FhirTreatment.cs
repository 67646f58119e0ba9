using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>A resource that records a drug, a procedure or a vaccine.</summary>
internal static class FhirTreatment
{
    public static void Read(JsonElement resource, string type, RecordOrigin origin, ExtractWriter writer)
    {
        bool isForbidden = resource.Get("doNotPerform"u8).ValueKind == JsonValueKind.True;
        if (isForbidden || resource.Get("intent"u8).Text() is "proposal" or "option")
        {
            writer.Withdraw(origin, $"{type} resources that only propose a treatment, or forbid it");
            return;
        }

        JsonElement period = PeriodOf(resource);
        JsonElement start = OwnTime(resource).Or(period.Get("start"u8));
        if (start.Or(resource.Get("dateAsserted"u8)).Time() is not { } time)
        {
            writer.Withdraw(origin, $"{type} resources without a full date");
            return;
        }

        (Coding? coding, string? medicationId) = WhatWasGiven(resource);
        if (coding is null)
        {
            writer.Withdraw(origin, $"{type} resources without a code");
            return;
        }

        TreatmentKind kind = type == "Procedure" ? TreatmentKind.Procedure : TreatmentKind.Drug;
        var course = new Course(kind) { End = period.Get("end"u8).Time(), MedicationId = medicationId };
        writer.AddTreatment(origin, time, coding, course);
        if (!start.IsPresent())
            writer.Count(ExtractNotes.DatedByAssertion);
    }

    /// <summary>What the tables call the Medication resource with this id.</summary>
    public static string MedicationId(string id) => $"Medication/{id}";

    private static JsonElement PeriodOf(JsonElement resource)
    {
        JsonElement timing = resource.Get("dosageInstruction"u8).FirstItem().Get("timing"u8);
        return resource
            .Get("effectivePeriod"u8)
            .Or(resource.Get("performedPeriod"u8))
            .Or(timing.Get("repeat"u8).Get("boundsPeriod"u8));
    }

    private static JsonElement OwnTime(JsonElement resource) =>
        resource
            .Get("authoredOn"u8)
            .Or(resource.Get("effectiveDateTime"u8))
            .Or(resource.Get("performedDateTime"u8))
            .Or(resource.Get("occurrenceDateTime"u8))
            .Or(resource.Get("whenHandedOver"u8))
            .Or(resource.Get("whenPrepared"u8));

    /// <summary>The id of a Medication outside the resource stands in for the code, until that is known.</summary>
    private static (Coding? Coding, string? MedicationId) WhatWasGiven(JsonElement resource)
    {
        string? reference = resource.Get("medicationReference"u8).Get("reference"u8).Text();
        if (reference is null)
        {
            JsonElement concept = resource
                .Get("medicationCodeableConcept"u8)
                .Or(resource.Get("code"u8))
                .Or(resource.Get("vaccineCode"u8));
            return (concept.Concept(CodeSystem.RxNorm), MedicationId: null);
        }

        if (reference is ['#', .. string containedId])
            return (Contained(resource, containedId).Get("code"u8).Concept(CodeSystem.RxNorm), MedicationId: null);
        string id = MedicationId(FhirReference.Parse(reference).Id);
        return (new Coding(id), id);
    }

    private static JsonElement Contained(JsonElement resource, string id) =>
        resource.Get("contained"u8).Items().FirstOrDefault(contained => contained.Get("id"u8).Text() == id);
}
