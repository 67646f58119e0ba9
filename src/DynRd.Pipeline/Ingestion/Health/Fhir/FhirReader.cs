using System.Text.Json;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>Turns the FHIR R4 resources of one file into records.</summary>
internal sealed class FhirReader(FileVisit file, ExtractWriter writer, FhirPatients patients) : IFhirVisitor
{
    public const int ReaderVersion = 1;
    public const string Expected = "FHIR is read from NDJSON or JSON files of resources or bundles.";

    /// <summary>More than FHIR has types. Beyond this many reasons for skipping, types are no longer named.</summary>
    private const int MostSkipReasons = 200;

    /// <summary>Longer than any type of FHIR's. Types are printed, so other text must not pass for one.</summary>
    private const int LongestTypeName = 39;

    /// <summary>The types of resource that tell of something that happened to a patient.</summary>
    private static readonly Dictionary<string, EventReader> EventReaders = new()
    {
        ["Observation"] = (resource, _, origin, writer) => FhirObservation.Read(resource, origin, writer),
        ["MedicationRequest"] = FhirTreatment.Read,
        ["MedicationAdministration"] = FhirTreatment.Read,
        ["MedicationDispense"] = FhirTreatment.Read,
        ["MedicationStatement"] = FhirTreatment.Read,
        ["Procedure"] = FhirTreatment.Read,
        ["Immunization"] = FhirTreatment.Read,
    };

    private static readonly HashSet<string> KnownTypes = new(
        [.. EventReaders.Keys, "Patient", "Bundle", "Medication"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>The statuses that say that it did not happen, or has not yet.</summary>
    private static readonly HashSet<string> VoidStatuses =
    [
        "entered-in-error",
        "cancelled",
        "not-done",
        "not-taken",
        "declined",
        "draft",
        "intended",
        "preparation",
    ];

    private BundleScope? streamedBundle;
    private long resourcesSeen;

    private delegate void EventReader(JsonElement resource, string type, RecordOrigin origin, ExtractWriter writer);

    /// <summary>Whether the start of a JSON file is FHIR's.</summary>
    public static bool Recognises(byte[] start) => start.AsSpan().IndexOf("\"resourceType\""u8) >= 0;

    public static void Read(FileVisit file, ExtractWriter writer)
    {
        using Stream utf8 = TextEncodings.OpenUtf8(file.Input, file.Options.Encoding);
        using var patients = new FhirPatients(writer);
        new FhirStream(utf8, file.Name, new FhirReader(file, writer, patients)).Read();
        patients.ResolveAliases(file.Name);
    }

    // A bundle that is streamed gives its entries first, and then the rest of itself.
    public void Resource(JsonElement resource, long? line)
    {
        streamedBundle?.Close();
        streamedBundle = null;
        ReadOrReject(resource, fullUrl: default, line);
    }

    public void Entry(JsonElement entry)
    {
        streamedBundle ??= new BundleScope(writer.Database);
        ReadEntry(entry, line: null);
    }

    public void BadLine(long line, Message reason) => file.Reject(line, reason);

    /// <summary>The resource's type, spelt as FHIR does if it is one that is read.</summary>
    private static string TypeOf(JsonElement resource)
    {
        string? written = resource.Get("resourceType"u8).Text();
        if (written is not null && KnownTypes.TryGetValue(written, out string? known))
            return known;
        if (written is null || written.Length > LongestTypeName || !written.All(char.IsAsciiLetter))
            throw new BadRecordException("has no valid resourceType");
        return written;
    }

    private void ReadEntry(JsonElement entry, long? line)
    {
        JsonElement resource = entry.Get("resource"u8);
        if (resource.IsPresent())
            ReadOrReject(resource, entry.Get("fullUrl"u8), line);
        else
            writer.Skip("bundle entries without a resource");
    }

    private void ReadOrReject(JsonElement resource, JsonElement fullUrl, long? line)
    {
        resourcesSeen++;
        file.Tick(resourcesSeen);
        try
        {
            ReadResource(resource, fullUrl.Text(), line);
        }
        catch (BadRecordException bad)
        {
            file.Reject(line ?? resourcesSeen, bad.Reason, place: line is null ? "resource" : "line");
        }
    }

    private void ReadResource(JsonElement resource, string? fullUrl, long? line)
    {
        string type = TypeOf(resource);
        string? idInUrl = fullUrl is null ? null : FhirReference.Parse(fullUrl).Id;
        string? id = resource.Get("id"u8).Text() ?? idInUrl;
        if (EventReaders.TryGetValue(type, out EventReader? read))
        {
            ReadEvent(resource, type, id, read);
        }
        else if (type == "Bundle")
        {
            ReadBundle(resource, line);
        }
        else if (type == "Medication" && resource.Get("code"u8).Concept(CodeSystem.RxNorm) is { } drug)
        {
            foreach (string name in new[] { id, idInUrl }.OfType<string>().Distinct())
                writer.AddMedication(FhirTreatment.MedicationId(name), drug);
        }
        else
        {
            if (type == "Patient" && id is not null)
                patients.SeePatient(resource, id, fullUrl);
            string shownType = writer.Skipped.Count < MostSkipReasons ? type : "other";
            writer.Skip($"{shownType} resources, which hold no {RecordKind.AnyKind}");
        }
    }

    private void ReadBundle(JsonElement bundle, long? line)
    {
        var scope = new BundleScope(writer.Database);
        foreach (JsonElement entry in bundle.Get("entry"u8).Items())
            ReadEntry(entry, line);
        scope.Close();
    }

    private void ReadEvent(JsonElement resource, string type, string? id, EventReader read)
    {
        if (patients.SubjectOf(resource) is not { } patient)
        {
            writer.Skip($"{type} resources that refer to no patient");
            return;
        }

        var origin = new RecordOrigin(
            patient,
            resourcesSeen,
            id is null ? null : $"{type}/{id}",
            resource.LastUpdated()
        );
        string status = resource.Get("status"u8).Text()?.ToLowerInvariant() ?? "";
        if (VoidStatuses.Contains(status))
            writer.Withdraw(origin, $"{type} resources with status {status}");
        else
            read(resource, type, origin, writer);
    }
}
