namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>What was measured, given or diagnosed.</summary>
/// <param name="Code">The code that the record is listed under.</param>
/// <param name="Label">Its name in words.</param>
/// <param name="OtherCodes">The source's other codes for it, separated by spaces.</param>
internal sealed record Coding(string Code, string? Label = null, string? OtherCodes = null)
{
    /// <summary>The system of <see cref="Code"/>, as the source spells it; null if it is not known.</summary>
    public string? System { get; init; }

    /// <summary>Every further code that finds the record, each as <c>system|code</c>, separated by spaces.</summary>
    public string? Codings { get; init; }
}
