using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>A Condition, which gives a diagnosis whether or not it has since resolved.</summary>
internal static class FhirCondition
{
    public static void Read(JsonElement condition, RecordOrigin origin, ExtractWriter writer)
    {
        string[] verification = [.. condition.Get("verificationStatus"u8).Codes()];
        if (verification.Any(code => code is "refuted" or "entered-in-error"))
        {
            writer.Withdraw(origin, "conditions that were refuted or entered in error");
            return;
        }

        Moment? onset = condition.Get("onsetDateTime"u8).Or(condition.Get("onsetPeriod"u8).Get("start"u8)).Time();
        Moment? time = onset ?? condition.Get("recordedDate"u8).Time();
        if (time is null && origin.Stay is null)
        {
            writer.Withdraw(origin, "conditions without a full date or an encounter");
            return;
        }

        if (condition.Get("code"u8).Concept(CodeSystem.Snomed) is not { } coding)
        {
            writer.Withdraw(origin, "conditions without a code");
            return;
        }

        // Diagnoses that were coded for billing often have only their encounter.
        if (time is { } known)
            writer.AddDiagnosis(origin, known, coding);
        else
            writer.AddDischargeDiagnosis(origin, coding);
        if (onset is null)
            writer.Count(time is null ? FhirNotes.DatedByEncounter : FhirNotes.DatedByRecording);
        if (verification.Any(code => code is "unconfirmed" or "provisional" or "differential"))
            writer.Count(RecordNotes.Unconfirmed);
    }
}
