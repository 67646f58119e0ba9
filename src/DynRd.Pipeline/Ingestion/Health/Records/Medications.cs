using Dapper;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>
/// Treatments that name their drug only by the id of a Medication. Files may each number their Medications from 1, so
/// one in the treatment's own file comes first, and then that of the last file which has the id.
/// </summary>
internal static class Medications
{
    public const string Table = "dynrd_medications";

    /// <summary>As SQL: a Medication's further codes, with those of its ingredients.</summary>
    public const string AllCodings = "nullif(concat_ws(' ', codings, ingredient_codings), '')";

    private const string DisputedIds =
        "SELECT medication FROM dynrd_medications GROUP BY medication HAVING count(DISTINCT code) > 1";

    /// <summary>A treatment whose Medication has not been loaded gets that id for its code.</summary>
    public static void GiveCodes(SqliteConnection db)
    {
        Ingredients.Gather(db);
        db.Run(
            $"""
            UPDATE treatments SET (code, label, other_codes, system, codings) = (
                SELECT code, label, other_codes, system, codings FROM (
                    SELECT code, label, other_codes, system, {AllCodings} AS codings,
                        source = treatments.source AS own, source
                    FROM dynrd_medications WHERE medication = treatments.medication
                    UNION ALL
                    SELECT treatments.medication, NULL, NULL, NULL, NULL, 0, -1)
                ORDER BY own DESC, source DESC LIMIT 1)
            WHERE medication IS NOT NULL
            """
        );
    }

    /// <summary>The note on treatments whose Medication has not been loaded, if there are any.</summary>
    public static Note? Unknown(SqliteConnection db)
    {
        long treatments = db.ExecuteScalar<long>("SELECT count(*) FROM treatments WHERE code = medication");
        return treatments == 0 ? null : ExtractNotes.UnknownMedications(treatments);
    }

    /// <summary>The note on treatments whose Medication has different codes in other files, if there are any.</summary>
    /// <exception cref="DynRdException">One file has two codes for a treatment's Medication.</exception>
    public static Note? Disputed(SqliteConnection db, List<LoadEntry> files)
    {
        if (!db.ExecuteScalar<bool>($"SELECT EXISTS ({DisputedIds})"))
            return null;
        if (FirstAmbiguousFile(db) is { } position)
        {
            string file = files.Find(entry => entry.Position == position)?.File.Path ?? "The piped input";
            throw new DynRdException(
                $"{file} gives one Medication id two codes, so a treatment that refers to it could be either drug. "
                    + $"Nothing was loaded. Give each Medication its own id, or put it in the bundle of its treatments."
            );
        }

        long treatments = db.ExecuteScalar<long>(
            $"""
            SELECT count(*) FROM treatments AS t
            WHERE medication IN ({DisputedIds})
              AND NOT EXISTS (
                  SELECT 1 FROM dynrd_medications AS m WHERE m.medication = t.medication AND m.source = t.source)
            """
        );
        return treatments == 0 ? null : ExtractNotes.DisputedMedications(treatments);
    }

    private static long? FirstAmbiguousFile(SqliteConnection db) =>
        db.ExecuteScalar<long?>(
            $"""
            WITH used AS (
                SELECT medication, coalesce(
                    (SELECT source FROM dynrd_medications AS m
                     WHERE m.medication = t.medication AND m.source = t.source),
                    (SELECT max(source) FROM dynrd_medications AS m WHERE m.medication = t.medication)) AS source
                FROM treatments AS t WHERE medication IN ({DisputedIds}))
            SELECT min(source) FROM used
            WHERE (SELECT count(DISTINCT code) FROM dynrd_medications AS m
                   WHERE m.medication = used.medication AND m.source = used.source) > 1
            """
        );
}
