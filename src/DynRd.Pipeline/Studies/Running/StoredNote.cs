using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>A note as a study's state holds it. Only studies read it back, so it keeps their wording alone.</summary>
internal sealed class StoredNote : JsonConverter<Note>
{
    public override void Write(Utf8JsonWriter writer, Note note, JsonSerializerOptions options) =>
        new JsonObject
        {
            ["Code"] = note.Code,
            ["Summary"] = note.Kind.Summary,
            ["Message"] = note.Message.For(Host.Study),
            ["Privacy"] = note.Message.Privacy.Name(),
            ["Units"] = note.Units,
            ["DroppedRows"] = note.DroppedRows,
        }.WriteTo(writer);

    // Version 1.0.0 stored neither the summary nor the privacy.
    public override Note Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options)
    {
        JsonNode stored = JsonNode.Parse(ref reader)!;
        string code = (string)stored["Code"]!;
        string summary = (string?)stored["Summary"]
            ?? NoteCatalogue.Find(code)?.Summary
            ?? "An earlier version left a note on loading, which the results in JSON give in full.";
        Privacy privacy = Names.Find<Privacy>((string?)stored["Privacy"] ?? "") ?? Privacy.Private;
        return new(new NoteKind(code, summary), Message.Of((string)stored["Message"]!, privacy))
        {
            Units = (long?)stored["Units"] ?? 0,
            DroppedRows = (long?)stored["DroppedRows"] ?? 0,
        };
    }
}
