namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Whose a record is, and what tells it from other versions of itself.</summary>
/// <param name="Patient">The patient's id in the source.</param>
/// <param name="Position">Its place in its file.</param>
/// <param name="Record">Its own id; null where the source has none.</param>
/// <param name="Updated">When the source stored this version, in milliseconds since 1970.</param>
internal readonly record struct RecordOrigin(string Patient, long Position, string? Record = null, long? Updated = null)
{
    /// <summary>The id of the stay or visit that it belongs to, or is.</summary>
    public string? Stay { get; init; }

    /// <summary>Whether its times all have a time of day. Otherwise midnight is taken for a date alone.</summary>
    public bool HasClock { get; init; }
}
