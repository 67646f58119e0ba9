using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>
/// Finds whose each resource of one file is. A bundle may refer to a patient by an entry's fullUrl, before or after
/// the entry that gives the id, so such aliases are resolved once the file has been read.
/// </summary>
internal sealed class FhirPatients : IDisposable
{
    private const string IdentifierQuery = "?identifier=";

    private readonly ExtractWriter writer;
    private readonly SqliteConnection db;
    private readonly Statement insertAlias;
    private string? lastUrl;

    public FhirPatients(ExtractWriter writer)
    {
        this.writer = writer;
        db = writer.Database;
        db.Run("CREATE TEMP TABLE dynrd_aliases (url TEXT, patient TEXT, PRIMARY KEY (url, patient)) WITHOUT ROWID");
        insertAlias = Connection.Of(db).Prepare("INSERT OR IGNORE INTO temp.dynrd_aliases VALUES (?, ?)");
    }

    /// <summary>The id of the patient that a resource is about; null if it is about none.</summary>
    public string? SubjectOf(JsonElement resource)
    {
        JsonElement subject = resource.Get("subject"u8).Or(resource.Get("patient"u8));
        if (subject.Get("reference"u8).Text() is { } url)
        {
            var reference = FhirReference.Parse(url);
            if (!IsPatient(reference))
                return null;
            SeeUrl(url, reference.Id);
            return reference.Id;
        }

        JsonElement identifier = subject.Get("identifier"u8);
        var identified = new FhirReference(subject.Get("type"u8).Text(), identifier.Get("value"u8).Text() ?? "");
        if (!IsPatient(identified))
            return null;
        writer.References.AddSystem(identified.Id, identifier.Get("system"u8).Text());
        return identified.Id;
    }

    /// <summary>Notes the other names that a Patient resource gives to its id.</summary>
    public void SeePatient(JsonElement patient, string id, string? fullUrl)
    {
        foreach (JsonElement identifier in patient.Get("identifier"u8).Items())
        {
            if (identifier.Get("value"u8).Text() is { } value && value != id)
                writer.References.AddOwner(value, id);
        }

        if (fullUrl is null)
            return;
        SeeUrl(fullUrl, id);
        string alias = FhirReference.Parse(fullUrl).Id;
        if (alias != id)
        {
            new RowBinder(insertAlias).Text(alias).Text(id);
            insertAlias.Run();
        }
    }

    /// <summary>Puts ids in place of aliases in the file's rows. Call it once, at the end of the file.</summary>
    public void ResolveAliases(string fileName)
    {
        if (db.ExecuteScalar<bool>("SELECT 1 FROM temp.dynrd_aliases GROUP BY url HAVING count(*) > 1"))
        {
            throw new DynRdException(
                $"{fileName} gives one fullUrl to patients with different ids. Put each bundle in a file of its own."
            );
        }

        if (db.ExecuteScalar<bool>("SELECT EXISTS (SELECT 1 FROM temp.dynrd_aliases)"))
        {
            foreach (string table in RecordKind.All.Select(kind => kind.Table).Append(RecordKind.Withdrawn))
                ResolveAliasesIn(table);
        }

        db.Run("DROP TABLE temp.dynrd_aliases");
    }

    public void Dispose() => insertAlias.Dispose();

    // "#p1" is a patient contained in this resource, and means someone else in the next.
    private static bool IsPatient(FhirReference reference) =>
        reference is { Type: null or "Patient", Id: not ("" or ['#', ..]) };

    // The file's rows are the table's last, so a search from the end spares a scan of the others.
    private void ResolveAliasesIn(string table) =>
        db.Execute(
            $"""
            UPDATE {table} SET patient = aliases.patient FROM temp.dynrd_aliases AS aliases
            WHERE aliases.url = {table}.patient
              AND {table}.rowid > coalesce(
                  (SELECT rowid FROM {table} WHERE source <> @Source ORDER BY rowid DESC LIMIT 1), 0)
            """,
            new { writer.Source }
        );

    /// <summary>Notes the server or identifier system of a URL that was taken to mean <paramref name="id"/>.</summary>
    private void SeeUrl(string url, string id)
    {
        // A patient's resources mostly come together.
        if (url == lastUrl)
            return;
        lastUrl = url;

        int query = url.IndexOf(IdentifierQuery, StringComparison.Ordinal);
        if (query > 0)
        {
            string[] parts = url[(query + IdentifierQuery.Length)..].Split('|');
            writer.References.AddSystem(id, parts is [string system, _] ? system : null);
            return;
        }

        // The scheme is left out, since http and https lead to the same server.
        int schemeEnd = url.IndexOf("://", StringComparison.Ordinal);
        int serverEnd = url.LastIndexOf("/Patient/", StringComparison.Ordinal);
        if (schemeEnd > 0 && serverEnd > schemeEnd)
            writer.References.AddServer(id, url[(schemeEnd + 1)..serverEnd].ToUpperInvariant());
    }
}
