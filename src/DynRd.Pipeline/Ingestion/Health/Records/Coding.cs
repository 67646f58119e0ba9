namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>What was measured or given.</summary>
/// <param name="Code">The code that the record is listed under.</param>
/// <param name="Label">Its name in words.</param>
/// <param name="OtherCodes">The source's other codes for it, separated by spaces.</param>
internal sealed record Coding(string Code, string? Label = null, string? OtherCodes = null);
