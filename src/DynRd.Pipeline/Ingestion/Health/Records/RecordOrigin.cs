namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Whose a record is, and what tells it from other versions of itself.</summary>
/// <param name="Patient">The patient's id in the source.</param>
/// <param name="Position">Its place in its file.</param>
/// <param name="Record">Its own id; null where the source has none.</param>
/// <param name="Updated">When the source stored this version, in milliseconds since 1970.</param>
internal readonly record struct RecordOrigin(
    string Patient,
    long Position,
    string? Record = null,
    long? Updated = null
);
