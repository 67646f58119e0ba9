using System.Runtime.InteropServices;
using System.Text.Json;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>Turns the FHIR R4 or R5 resources of one file into records.</summary>
internal sealed class FhirReader(FileVisit file, ExtractWriter writer, FhirAliases aliases) : IFhirVisitor
{
    public const int ReaderVersion = 2;
    public const string Expected = "FHIR is read from NDJSON or JSON files of resources or bundles.";

    /// <summary>More than FHIR has types. Beyond this many, types are no longer named or counted.</summary>
    private const int MostTypes = 200;

    private readonly FhirPatients patients = new(writer.References);
    private readonly ExportParts parts = new(writer);

    /// <summary>How many resources of each type the file holds outside bundles, as a manifest counts them.</summary>
    private readonly Dictionary<string, long> held = [];

    private BundleScope? streamedBundle;
    private long resourcesSeen;

    /// <summary>Whether the start of a JSON file is FHIR's.</summary>
    public static bool Recognises(byte[] start) =>
        start.AsSpan().IndexOf("\"resourceType\""u8) >= 0 || FhirManifest.Recognises(start);

    public static void Read(FileVisit file, ExtractWriter writer)
    {
        using Stream utf8 = TextEncodings.OpenUtf8(file.Input, file.Options.Encoding);
        using var aliases = new FhirAliases(writer);
        var reader = new FhirReader(file, writer, aliases);
        new FhirStream(utf8, file.Name, reader).Read();
        aliases.Resolve(file.Name);
        foreach ((string type, long resources) in reader.held)
            reader.parts.AddHeld(type, resources);
    }

    // A bundle that is streamed gives its entries first, and then the rest of itself.
    public void Resource(JsonElement resource, long? line)
    {
        Tick();
        try
        {
            if (FhirManifest.Is(resource))
                FhirManifest.Read(resource, parts);
            else
                ReadOutermost(resource, line);
        }
        catch (BadRecordException bad)
        {
            Reject(bad, line);
        }

        streamedBundle = null;
    }

    public void Entry(JsonElement entry)
    {
        streamedBundle ??= new BundleScope(writer);
        ReadEntry(entry, streamedBundle, line: null);
    }

    public void BadLine(long line, Message reason) => file.Reject(line, reason);

    private static string TypeOf(JsonElement resource) =>
        FhirTypes.Spelt(resource.Get("resourceType"u8).Text())
        ?? throw new BadRecordException("has no valid resourceType");

    private void Tick()
    {
        resourcesSeen++;
        file.Tick(resourcesSeen);
    }

    private void Reject(BadRecordException bad, long? line) =>
        file.Reject(line ?? resourcesSeen, bad.Reason, place: line is null ? "resource" : "line");

    private void ReadOutermost(JsonElement resource, long? line)
    {
        streamedBundle?.Close(resource);
        string type = TypeOf(resource);
        if (held.Count < MostTypes)
            CollectionsMarshal.GetValueRefOrAddDefault(held, type, out _)++;
        if (streamedBundle is null || type != "Bundle")
            ReadResource(resource, type, fullUrl: null, line);
    }

    private void ReadEntry(JsonElement entry, BundleScope bundle, long? line)
    {
        Tick();
        try
        {
            if (bundle.TakeDeletion(entry))
                return;
            JsonElement resource = entry.Get("resource"u8);
            if (resource.IsPresent())
                ReadResource(resource, TypeOf(resource), entry.Get("fullUrl"u8).Text(), line);
            else
                writer.Skip("bundle entries without a resource");
        }
        catch (BadRecordException bad)
        {
            Reject(bad, line);
        }
    }

    private void ReadResource(JsonElement resource, string type, string? fullUrl, long? line)
    {
        FhirReference? url = fullUrl is null ? null : FhirReference.Parse(fullUrl);
        string? id = resource.Get("id"u8).Text() ?? url?.Id;
        if (FhirTypes.Events.TryGetValue(type, out EventReader? read))
        {
            ReadEvent(resource, type, id, url?.Id, read);
        }
        else if (type == "Bundle")
        {
            ReadBundle(resource, line);
        }
        else if (type is "Medication" or "Substance" && id is not null)
        {
            ReadMedication(resource, new FhirReference(type, id), url);
        }
        else if (type == "Patient" && id is not null)
        {
            patients.SeePatient(resource, id, fullUrl);
            aliases.AddPatient(url?.Id, id);
            RecordOrigin origin = OriginOf(resource, type, id, patient: id);
            if (!IsLeftOut(resource, type, origin))
                FhirPerson.Read(resource, origin, writer);
        }
        else
        {
            string shownType = writer.Skipped.Count < MostTypes ? type : "other";
            writer.Skip($"{shownType} resources, which hold no {RecordKind.AnyKind}");
        }
    }

    private void ReadBundle(JsonElement bundle, long? line)
    {
        var scope = new BundleScope(writer);
        foreach (JsonElement entry in bundle.Get("entry"u8).Items())
            ReadEntry(entry, scope, line);
        scope.Close(bundle);
    }

    private void ReadMedication(JsonElement resource, FhirReference own, FhirReference? url)
    {
        var drug = new FhirMedication(resource, container: resource);
        if (drug.Coding is null)
        {
            writer.Skip($"{own.Type} resources without a code or an ingredient");
            return;
        }

        foreach (string name in new[] { own, url ?? own }.Select(FhirMedication.IdOf).Distinct())
            writer.AddMedication(name, drug.Coding, drug.References);
    }

    private void ReadEvent(JsonElement resource, string type, string? id, string? alias, EventReader read)
    {
        if (patients.SubjectOf(resource) is not { } patient)
        {
            writer.Skip($"{type} resources that refer to no patient");
            return;
        }

        bool isEncounter = type == "Encounter";
        if (isEncounter && id is not null)
            aliases.AddEncounter(alias, patient, id);
        string? stay = isEncounter ? id : FhirEncounter.Of(resource);
        RecordOrigin origin = OriginOf(resource, type, id, patient) with { Stay = stay };
        if (!IsLeftOut(resource, type, origin))
            read(resource, type, origin, writer);
        if (FhirOrder.RefusedIn(resource, type) is { } order)
            writer.AddNotGiven(patient, order);
    }

    private RecordOrigin OriginOf(JsonElement resource, string type, string? id, string patient) =>
        new(patient, resourcesSeen, id is null ? null : $"{type}/{id}", resource.LastUpdated());

    /// <summary>Withdraws the resource if it says that it should not be used.</summary>
    private bool IsLeftOut(JsonElement resource, string type, RecordOrigin origin)
    {
        if (FhirModifiers.OfAnyType(resource) is not { } reason)
            return false;
        writer.Withdraw(origin, $"{type} resources {reason}");
        return true;
    }
}
