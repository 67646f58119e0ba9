using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>A resource that records a drug, a procedure or a vaccine.</summary>
internal static class FhirTreatment
{
    public static void Read(JsonElement resource, string type, RecordOrigin origin, ExtractWriter writer)
    {
        if (FhirModifiers.OfTreatment(resource, type) is { } denial)
        {
            writer.Withdraw(origin, $"{type} resources {denial}");
            return;
        }

        var times = new FhirCourse(resource);
        JsonElement start = times.Start;
        if (start.Or(resource.Get("dateAsserted"u8)).Time() is not { } time)
        {
            writer.Withdraw(origin, $"{type} resources without a full date");
            return;
        }

        Moment? end = times.End(time);
        (Coding? coding, string? medicationId) = WhatWasGiven(resource, origin, writer);
        if (coding is null)
        {
            writer.Withdraw(origin, $"{type} resources without a code");
            return;
        }

        TreatmentKind kind = type == "Procedure" ? TreatmentKind.Procedure : TreatmentKind.Drug;
        var course = new Course(kind, StageOf(type))
        {
            End = end,
            IsOngoing = end is null && times.IsOpen,
            MedicationId = medicationId,
            OrderId = FhirOrder.IdOf(resource, type),
            OrderAlias = FhirOrder.AliasOf(resource, type),
        };
        writer.AddTreatment(origin, time, coding, course);
        if (!start.IsPresent())
            writer.Count(ExtractNotes.DatedByAssertion);
        if (end is not null && times.WasStoppedUndated)
            writer.Count(FhirNotes.StoppedUndated);
    }

    private static TreatmentStage? StageOf(string type) =>
        type switch
        {
            "MedicationRequest" => TreatmentStage.Ordered,
            "MedicationDispense" => TreatmentStage.Dispensed,
            "MedicationStatement" => null,
            _ => TreatmentStage.Given,
        };

    /// <summary>The id of a Medication outside the resource stands in for the code, until that is known.</summary>
    private static (Coding? Coding, string? MedicationId) WhatWasGiven(
        JsonElement resource,
        RecordOrigin origin,
        ExtractWriter writer
    )
    {
        // R5 has one element, which may hold both, where R4 has a choice of two.
        JsonElement medication = resource.Get("medication"u8);
        JsonElement concept = resource
            .Get("medicationCodeableConcept"u8)
            .Or(medication.Get("concept"u8))
            .Or(resource.Get("code"u8))
            .Or(resource.Get("vaccineCode"u8));
        JsonElement reference = resource.Get("medicationReference"u8).Or(medication.Get("reference"u8));
        if (concept.Get("coding"u8).IsPresent() || reference.Get("reference"u8).Text() is not { } url)
            return (concept.Concept(CodeSystem.RxNorm), MedicationId: null);

        if (url is not ['#', .. string containedId])
        {
            string id = FhirMedication.IdOf(FhirReference.Parse(url));
            return (new Coding(id), id);
        }

        var contained = new FhirMedication(FhirMedication.Contained(resource, containedId), resource);
        if (contained.Coding is null || contained.References.Count == 0)
            return (contained.Coding, MedicationId: null);

        // Its ingredients may come later, so it waits with the others, under an id that none of them can have.
        string ownId = $"Medication/#{origin.Position}";
        writer.AddMedication(ownId, contained.Coding, contained.References);
        return (contained.Coding, ownId);
    }
}
