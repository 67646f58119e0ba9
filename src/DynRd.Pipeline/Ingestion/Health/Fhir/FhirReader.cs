using System.Globalization;
using System.Text.Json;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>Turns the FHIR R4 resources of one file into readings and treatments.</summary>
internal sealed class FhirReader(FileVisit file, ExtractWriter writer) : IFhirVisitor
{
    private const int MostSkippedTypes = 200;

    private static readonly string[] TypesRead =
    [
        "Observation",
        "Patient",
        "Bundle",
        "Medication",
        .. FhirTreatment.Types,
    ];

    private Statement? alias;
    private BundleScope? streamed;
    private long position;

    public void Read()
    {
        using Stream utf8 = TextEncodings.OpenUtf8(file.Input, file.Options.Encoding);
        writer.Database.Run(
            "CREATE TEMP TABLE dynrd_aliases (url TEXT, patient TEXT, PRIMARY KEY (url, patient)) WITHOUT ROWID"
        );
        using (alias = writer.Database.Prepare("INSERT OR IGNORE INTO temp.dynrd_aliases VALUES (?, ?)"))
            new FhirStream(utf8, file.Name, this).Read();
        if (writer.Database.Number("SELECT 1 FROM temp.dynrd_aliases GROUP BY url HAVING count(*) > 1") == 1)
        {
            throw new DynRdException(
                $"{file.Name} gives one fullUrl to patients with different ids. Put each bundle in a file of its own."
            );
        }

        // A bundle may refer to a patient by an entry's fullUrl, before or after the entry that gives the id.
        foreach (string table in new[] { HealthTables.Readings, HealthTables.Treatments, "dynrd_withdrawn" })
        {
            writer.Database.Run(
                $"""
                UPDATE {table} SET patient = aliases.patient FROM temp.dynrd_aliases AS aliases
                WHERE {table}.rowid > coalesce((SELECT rowid FROM {table} WHERE source <> {writer.Source} ORDER BY rowid DESC LIMIT 1), 0)
                  AND aliases.url = {table}.patient AND EXISTS (SELECT 1 FROM temp.dynrd_aliases)
                """
            );
        }

        writer.Database.Run("DROP TABLE temp.dynrd_aliases");
    }

    // A bundle that is streamed gives its entries first, and then the rest of itself.
    public void Resource(JsonElement resource, long? line)
    {
        streamed?.Close();
        streamed = null;
        Visit(resource, default, line);
    }

    public void Entry(JsonElement entry)
    {
        streamed ??= new(writer.Database);
        Entry(entry, null);
    }

    public void BadLine(long line, string reason) => file.Reject(line, reason);

    private void Entry(JsonElement entry, long? line)
    {
        if (entry.Get("resource"u8) is var resource && resource.IsPresent())
            Visit(resource, entry.Get("fullUrl"u8), line);
        else
            writer.Skip("bundle entries without a resource");
    }

    private void Visit(JsonElement resource, JsonElement fullUrl, long? line)
    {
        file.Tick(++position);
        try
        {
            Dispatch(resource, fullUrl.Text(), line);
        }
        catch (BadRecordException bad)
        {
            file.Reject(line ?? position, bad.Message, line is null ? "resource" : "line");
        }
    }

    private void Dispatch(JsonElement resource, string? fullUrl, long? line)
    {
        string type = TypeOf(resource);
        string? id = resource.Get("id"u8).Text(),
            url = fullUrl is null ? null : FhirJson.Target(fullUrl).Id;
        if (type == "Bundle")
        {
            var bundle = new BundleScope(writer.Database);
            foreach (JsonElement entry in resource.Get("entry"u8).Items())
                Entry(entry, line);
            bundle.Close();
        }
        else if (type == "Medication" && resource.Get("code"u8).Concept(FhirJson.RxNorm) is { } drug)
        {
            foreach (string name in new[] { id, url }.OfType<string>().Distinct())
                writer.AddMedication($"Medication/{name}", drug);
        }
        else if (type == "Observation" || FhirTreatment.Types.Contains(type))
        {
            Event(resource, type, id ?? url);
        }
        else
        {
            if (type == "Patient" && (id ?? url) is { } patient)
                Patient(resource, patient, fullUrl, url);
            writer.Skip(
                $"{(writer.Skipped.Count < MostSkippedTypes ? type : "other")} resources, which hold no readings or treatments"
            );
        }
    }

    private void Patient(JsonElement resource, string id, string? fullUrl, string? url)
    {
        writer.References.SeePatient(resource, id);
        if (fullUrl is not null)
            writer.References.SeeUrl(fullUrl, id);
        if (url is null || url == id)
            return;
        alias!.Bind(1, url);
        alias.Bind(2, id);
        alias.Run();
    }

    private static string TypeOf(JsonElement resource)
    {
        string? type = resource.Get("resourceType"u8).Text();
        return Array.Find(TypesRead, known => known.Equals(type, StringComparison.OrdinalIgnoreCase))
            ?? (
                type is { Length: < 40 } && type.All(char.IsAsciiLetter)
                    ? type
                    : throw new BadRecordException("has no valid resourceType")
            );
    }

    private void Event(JsonElement resource, string type, string? id)
    {
        JsonElement subject = resource.Get("subject"u8).Or(resource.Get("patient"u8));
        string? reference = subject.Get("reference"u8).Text();
        (string? subjectType, string? patient) = reference is not null
            ? FhirJson.Target(reference)
            : (subject.Get("type"u8).Text(), subject.Get("identifier"u8).Get("value"u8).Text());

        // "#p1" is a patient contained in this resource, and means someone else in the next.
        if (patient is null or "" or ['#', ..] || subjectType is not (null or "Patient"))
        {
            writer.Skip($"{type} resources that refer to no patient");
            return;
        }

        if (reference is not null)
            writer.References.SeeUrl(reference, patient);
        else
            writer.References.SeeIdentifier(subject.Get("identifier"u8).Get("system"u8).Text(), patient);
        var origin = new Origin(patient, position, id is null ? null : $"{type}/{id}", resource.LastUpdated());
        string? status = resource.Get("status"u8).Text()?.ToLowerInvariant();
        if (
            status
            is "entered-in-error"
                or "cancelled"
                or "not-done"
                or "not-taken"
                or "declined"
                or "draft"
                or "intended"
                or "preparation"
        )
        {
            writer.Withdraw(origin, $"{type} resources with status {status}");
        }
        else if (type == "Observation")
        {
            Observation(resource, origin);
        }
        else
        {
            FhirTreatment.Read(resource, type, origin, writer);
        }
    }

    private void Observation(JsonElement observation, Origin origin)
    {
        // Everything is read before anything is stored, so that a rejected resource leaves no part of itself.
        var found = new List<(Coding, Quantity)>();
        bool Take(JsonElement part)
        {
            if (Value(part) is not { } quantity)
                return false;
            found.Add(
                (
                    part.Get("code"u8).Concept(FhirJson.Loinc)
                        ?? throw new BadRecordException("has a value but no code"),
                    quantity
                )
            );
            return true;
        }

        Take(observation);
        int without = observation.Get("component"u8).Items().Count(component => !Take(component));
        if (found.Count == 0)
        {
            writer.Withdraw(origin, "observations whose value is not a number");
            return;
        }

        JsonElement period = observation.Get("effectivePeriod"u8),
            timing = observation.Get("effectiveTiming"u8);
        JsonElement effective = observation
            .Get("effectiveDateTime"u8)
            .Or(observation.Get("effectiveInstant"u8))
            .Or(period.Get("start"u8))
            .Or(period.Get("end"u8))
            .Or(timing.Get("event"u8).Items().FirstOrDefault())
            .Or(timing.Get("repeat"u8).Get("boundsPeriod"u8).Get("start"u8));
        if (effective.Or(observation.Get("issued"u8)).Time() is not { } time)
        {
            writer.Withdraw(origin, "observations without a full date");
            return;
        }

        if (!effective.IsPresent())
            writer.Caveat("observations without an effective time, dated by when they were issued");
        for (; without > 0; without--)
            writer.Skip("components whose value is not a number");
        foreach ((Coding coding, Quantity quantity) in found)
            writer.AddReading(origin, time, coding, quantity);
    }

    private static Quantity? Value(JsonElement part)
    {
        JsonElement quantity = part.Get("valueQuantity"u8);
        if (quantity.Get("value"u8).Or(part.Get("valueInteger"u8)).Text() is not { } text)
        {
            // Free text also holds postcodes and addresses, so a bare whole number of five digits or more is not taken from it.
            return part.Get("valueString"u8).Text() is not { } free ? null
                : Number(free) is { } plain && !(free.Length >= 5 && free.All(char.IsAsciiDigit)) ? new(plain, null)
                : Quantity.ParseCensored(free, null);
        }

        // The code is the unit for machines only if it is UCUM's.
        JsonElement code = quantity.Get("code"u8),
            written = quantity.Get("unit"u8);
        bool ucum = quantity.Get("system"u8).Text()?.Contains("unitsofmeasure", StringComparison.Ordinal) == true;
        string? unit = (ucum ? code.Or(written) : written.Or(code)).Text(),
            comparator = quantity.Get("comparator"u8).Text();
        if (comparator is not (null or "<" or "<=" or ">" or ">="))
            throw new BadRecordException("has a comparator that is not <, <=, > or >=");
        return Number(text) is { } value
            ? new(value, unit, comparator)
            : Quantity.ParseCensored(text, unit)
                ?? throw new BadRecordException("has a quantity whose value is not a number");
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;
}
