namespace DynRd.Pipeline.Ingestion.Health;

internal enum HealthFormat
{
    Fhir,
    Omop,
    Synthea,
    Mimic,
    Dexcom,
    Libre,
}

/// <summary>One row or resource cannot be read. The reason is the rest of a sentence that starts with "line 7", and holds no values.</summary>
internal sealed class BadRecordException(string reason) : Exception(reason);

/// <summary>Whose a record is, and what tells it from other versions of itself.</summary>
/// <param name="Patient">The patient's id in the source.</param>
/// <param name="Position">Its place in its file.</param>
/// <param name="Record">Null where the source has no ids.</param>
/// <param name="Updated">Milliseconds since 1970.</param>
internal readonly record struct Origin(string Patient, long Position, string? Record = null, long? Updated = null);

/// <summary>What was measured or given.</summary>
internal sealed record Coding(string Code, string? Label = null, string? OtherCodes = null);
