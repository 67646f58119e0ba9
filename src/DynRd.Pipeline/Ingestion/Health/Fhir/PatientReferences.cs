using System.Text.Json;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>How the FHIR files of one load refer to patients. Identifiers are personal, so they are kept only while it runs.</summary>
internal sealed class PatientReferences : IDisposable
{
    private readonly Connection database;
    private readonly Statement insert;
    private string? latest;

    public PatientReferences(Connection database)
    {
        // The kinds: an id with its 'server', an identifier that was referred to with its 'system', and an identifier with its 'owner'.
        this.database = database;
        database.Run(
            """
            CREATE TEMP TABLE IF NOT EXISTS dynrd_references (kind TEXT, name TEXT, detail TEXT, PRIMARY KEY (kind, name, detail)) WITHOUT ROWID;
            DELETE FROM temp.dynrd_references;
            """
        );
        insert = database.Prepare("INSERT OR IGNORE INTO temp.dynrd_references VALUES (?, ?, ?)");
    }

    /// <summary>Notes a reference or a fullUrl that was taken to mean <paramref name="id"/>.</summary>
    public void SeeUrl(string url, string id)
    {
        if (url == latest)
            return;
        latest = url;
        int end = url.LastIndexOf("/Patient/", StringComparison.Ordinal);
        if (url.IndexOf("?identifier=", StringComparison.Ordinal) is > 0 and int query)
            SeeIdentifier(url[(query + "?identifier=".Length)..].Split('|') is [var system, _] ? system : null, id);
        else if (url.IndexOf("://", StringComparison.Ordinal) is > 0 and int host && end > host)
            Add("server", id, url[(host + 1)..end].ToUpperInvariant());
    }

    public void SeeIdentifier(string? system, string value) => Add("system", value, system ?? "");

    public void SeePatient(JsonElement patient, string id)
    {
        foreach (JsonElement identifier in patient.Get("identifier"u8).Items())
        {
            if (identifier.Get("value"u8).Text() is { } value && value != id)
                Add("owner", value, id);
        }
    }

    public IEnumerable<Note> Doubts()
    {
        long merged = database.Number(
            """
            SELECT count(*) FROM (SELECT 1 FROM temp.dynrd_references WHERE kind <> 'owner' AND detail <> '' GROUP BY kind, name HAVING count(*) > 1)
            """
        );
        if (merged > 0)
        {
            yield return new(
                "ids-on-servers",
                "Patient ids that come from several servers or identifier systems, each taken for one patient: "
                    + $"{Wording.Count(merged)}. If they are different people, give each source's ids a prefix in its files, and load them again."
            );
        }

        long split = database.Number(
            """
            SELECT count(*) FROM (
                SELECT 1 FROM temp.dynrd_references
                WHERE kind = 'owner' AND name IN (SELECT name FROM temp.dynrd_references WHERE kind = 'system')
                GROUP BY detail HAVING count(*) + (detail IN (SELECT patient FROM readings UNION SELECT patient FROM treatments)) > 1)
            """
        );
        if (split > 0)
        {
            yield return new(
                "split-patients",
                "Patients who are referred to in several ways, by id or by an identifier, and so count as several: "
                    + $"{Wording.Count(split)}. Export the files with one kind of reference, such as Patient/id, and load them again."
            );
        }
    }

    public void Dispose() => insert.Dispose();

    private void Add(string kind, string name, string detail)
    {
        insert.Bind(1, kind);
        insert.Bind(2, name);
        insert.Bind(3, detail);
        insert.Run();
    }
}
