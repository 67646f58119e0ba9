using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Patients whom a FHIR server has merged. Their records go under the id that is still in use.</summary>
internal static class PatientLinks
{
    public const string Table = "dynrd_patient_links";

    /// <summary>The table of the ids that those records had.</summary>
    public const string Relinked = "dynrd_relinked";

    /// <summary>
    /// The rowids of the replaced Patients that the one in use makes needless. Its year of birth and sex are the ones
    /// that were chosen, but a death must not be lost.
    /// </summary>
    public const string Replaced = """
        SELECT rowid FROM dynrd_patient_records
        WHERE (source, position) IN (SELECT source, position FROM dynrd_relinked) AND NOT dead
          AND patient IN (
              SELECT patient FROM dynrd_patient_records
              WHERE (source, position) NOT IN (SELECT source, position FROM dynrd_relinked))
        """;

    /// <summary>Only a Patient's newest version counts, since a merge may be undone.</summary>
    private const string StandingLinks = """
        SELECT patient, other, type FROM dynrd_patient_links
        WHERE (source, position) IN (SELECT source, position FROM dynrd_patient_records) AND patient <> other
        """;

    /// <summary>Gives every record the patient that its file names.</summary>
    public static void Undo(SqliteConnection db)
    {
        if (!db.ExecuteScalar<bool>("SELECT EXISTS (SELECT 1 FROM dynrd_relinked)"))
            return;
        foreach (string table in RecordKind.All.Select(kind => kind.Table))
        {
            db.Run(
                $"""
                UPDATE {table} SET patient = own.patient FROM dynrd_relinked AS own
                WHERE own.source = {table}.source AND own.position = {table}.position
                """
            );
        }

        db.Run("DELETE FROM dynrd_relinked");
    }

    /// <summary>Call once older versions are gone. Gives the notes on what was joined, and what was not.</summary>
    public static List<Note> Join(SqliteConnection db)
    {
        List<Link> links = [.. db.Query<Link>(StandingLinks)];
        Dictionary<string, string> survivors = Survivors(links);
        var notes = new List<Note>();
        if (survivors.Count > 0)
        {
            Rename(db, survivors);
            notes.Add(FhirNotes.MergedPatients(survivors.Count));
        }

        string InUse(string id) => survivors.GetValueOrDefault(id, id);
        string[] others = [.. links.Where(link => InUse(link.Patient) != InUse(link.Other)).Select(link => link.Other)];
        if (others.Length > 0 && CountWithRecords(db, others) is > 0 and long apart)
            notes.Add(FhirNotes.LinkedPatients(apart));
        return notes;
    }

    /// <summary>For each id that was replaced, the one at the end of the chain.</summary>
    private static Dictionary<string, string> Survivors(List<Link> links)
    {
        var replacements = new Dictionary<string, string>();
        string Last(string id)
        {
            while (replacements.TryGetValue(id, out string? next))
                id = next;
            return id;
        }

        foreach (Link link in links.OrderBy(link => $"{link.Patient} {link.Other}", StringComparer.Ordinal))
        {
            string patient = Last(link.Patient);
            string other = Last(link.Other);
            if (patient != other && link.Type == "replaced-by")
                replacements[patient] = other;
            else if (patient != other && link.Type == "replaces")
                replacements[other] = patient;
        }

        return replacements.Keys.ToDictionary(id => id, Last);
    }

    private static void Rename(SqliteConnection db, Dictionary<string, string> survivors)
    {
        db.Run("CREATE TEMP TABLE dynrd_survivors (replaced TEXT PRIMARY KEY, survivor TEXT) WITHOUT ROWID");
        db.Execute(
            "INSERT INTO temp.dynrd_survivors SELECT key, value FROM json_each(@json)",
            new { json = JsonSerializer.Serialize(survivors) }
        );
        foreach (string table in RecordKind.All.Select(kind => kind.Table))
        {
            db.Run(
                $"""
                INSERT INTO dynrd_relinked (source, position, patient)
                SELECT DISTINCT source, position, patient FROM {table} JOIN temp.dynrd_survivors ON replaced = patient;

                UPDATE {table} SET patient = survivor FROM temp.dynrd_survivors WHERE replaced = patient;
                """
            );
        }

        db.Run("DROP TABLE temp.dynrd_survivors");
    }

    // A link to a patient of whom nothing was loaded splits nobody.
    private static long CountWithRecords(SqliteConnection db, string[] ids)
    {
        IEnumerable<string> found = RecordKind.All.Select(kind =>
            $"SELECT patient FROM {kind.Table} WHERE patient IN (SELECT value FROM json_each(@json))"
        );
        return db.ExecuteScalar<long>(
            $"SELECT count(*) FROM ({string.Join(" UNION ", found)})",
            new { json = JsonSerializer.Serialize(ids) }
        );
    }

    /// <summary>One Patient.link, whose type is as FHIR spells it.</summary>
    private sealed record Link(string Patient, string Other, string Type);
}
