using System.Text.Json;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>The list of a bulk export's files. It is JSON, but no resource.</summary>
internal static class FhirManifest
{
    /// <summary>Whether the start of a JSON file is a manifest's.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.IndexOf("\"output\""u8) >= 0
        && (start.IndexOf("\"transactionTime\""u8) >= 0 || start.IndexOf("\"requiresAccessToken\""u8) >= 0);

    public static bool Is(JsonElement json) =>
        !json.Get("resourceType"u8).IsPresent() && json.Get("output"u8).ValueKind == JsonValueKind.Array;

    /// <summary>
    /// The addresses are not kept: they may hold a key, and files are seldom saved under those names.
    /// </summary>
    public static void Read(JsonElement manifest, ExportParts parts)
    {
        IEnumerable<JsonElement> files = manifest.Get("output"u8).Items().Concat(manifest.Get("deleted"u8).Items());
        foreach (JsonElement file in files)
        {
            if (FhirTypes.Spelt(file.Get("type"u8).Text()) is { } type)
                parts.AddListed(type, file.Get("count"u8).Count());
        }

        if (manifest.Get("error"u8).FirstItem().IsPresent())
            parts.AddListed(ExportParts.Errors, resources: null);
    }
}
