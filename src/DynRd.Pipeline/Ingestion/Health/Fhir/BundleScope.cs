using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Ingestion.Health.Records;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>
/// What has been read since a bundle began. The rest of the bundle may come after its entries, so whatever needs it
/// waits for <see cref="Close"/>.
/// </summary>
internal sealed class BundleScope(ExtractWriter writer)
{
    private readonly SqliteConnection db = writer.Database;
    private readonly long lastTreatment = LastRow(writer.Database, "treatments");
    private readonly long lastMedication = LastRow(writer.Database, Medications.Table);
    private long? lastDeletion;
    private long matches;

    /// <summary>Counts an entry, and stores it if it is a deletion. Gives whether it is one.</summary>
    public bool TakeDeletion(JsonElement entry)
    {
        if (entry.Get("search"u8).Get("mode"u8).Code() is not ("include" or "outcome"))
            matches++;
        JsonElement request = entry.Get("request"u8);
        if (request.Get("method"u8).Code() != "delete")
            return false;

        string url = request.Get("url"u8).Or(entry.Get("fullUrl"u8)).Text() ?? "";
        var target = FhirReference.Parse(url);
        if (url.Contains('?', StringComparison.Ordinal) || FhirTypes.Spelt(target.Type) is not { } type)
            throw new BadRecordException("deletes what it does not name by type and id, as in Observation/7");
        long? updated = entry.Get("response"u8).Get("lastModified"u8).Instant();
        lastDeletion ??= LastRow(db, Deletions.Table);
        writer.AddDeletion($"{type}/{target.Id}", updated);
        return true;
    }

    public void Close(JsonElement bundle)
    {
        if (LastRow(db, Medications.Table) != lastMedication)
            GiveOwnMedications();
        new ExportParts(writer).AddBundle(bundle, matches);
        if (lastDeletion is null)
            return;
        db.Execute(
            "UPDATE dynrd_deletions SET updated = @updated WHERE rowid > @lastDeletion AND updated IS NULL",
            new { lastDeletion, updated = bundle.LastUpdated() ?? bundle.Get("timestamp"u8).Instant() }
        );
    }

    private static long LastRow(SqliteConnection db, string table) =>
        db.ExecuteScalar<long>($"SELECT max(rowid) FROM {table}");

    /// <summary>
    /// Bundles may each number their Medications from 1, so a bundle's own come first. The other treatments wait until
    /// every file is read.
    /// </summary>
    private void GiveOwnMedications()
    {
        Ingredients.Gather(db, after: lastMedication);
        db.Execute(
            $"""
            UPDATE treatments SET code = own.code, label = own.label, other_codes = own.other_codes,
                system = own.system, codings = own.codings, medication = NULL
            FROM (SELECT medication, code, label, other_codes, system, {Medications.AllCodings} AS codings
                  FROM dynrd_medications NOT INDEXED
                  WHERE rowid > @lastMedication GROUP BY medication HAVING count(DISTINCT code) = 1) AS own
            WHERE treatments.rowid > @lastTreatment AND treatments.medication = own.medication
              AND NOT instr(coalesce(own.codings, ''), @NotLoaded)
            """,
            new
            {
                lastTreatment,
                lastMedication,
                Ingredients.NotLoaded,
            }
        );
    }
}
