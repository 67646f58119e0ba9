using Dapper;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>
/// FHIR resources that have one id under several patients. Either the resource was filed under the wrong patient and
/// corrected, or the files number their resources separately.
/// </summary>
internal sealed class MovedRecords(SqliteConnection db)
{
    /// <summary>The digits of a UUID. Ids as long as that do not collide.</summary>
    public const int UniqueIdLength = 32;

    private long moved;
    private long doubtful;

    public IEnumerable<Note> Notes()
    {
        if (doubtful > 0)
            yield return FhirNotes.SharedIds(doubtful);
        if (moved > 0)
            yield return FhirNotes.MovedRecords(moved);
    }

    /// <summary>Call once each patient's own older versions are gone.</summary>
    /// <param name="kind">A kind of record that has a time.</param>
    /// <param name="setAside">Takes out the rows whose rowids a query gives.</param>
    public void Settle(RecordKind kind, Action<string> setAside)
    {
        db.Run($"CREATE TEMP TABLE dynrd_shared_ids AS {EarlierVersions(kind)}");
        long movedHere = db.ExecuteScalar<long>("SELECT count(*) FROM temp.dynrd_shared_ids WHERE is_moved");
        if (movedHere > 0)
        {
            setAside(
                $"""
                SELECT rowid FROM {kind.Table}
                WHERE (record, patient) IN (SELECT record, patient FROM temp.dynrd_shared_ids WHERE is_moved)
                """
            );
        }

        moved += movedHere;
        doubtful += db.ExecuteScalar<long>(
            """
            SELECT count(*) FROM temp.dynrd_shared_ids
            WHERE NOT is_moved AND (is_later OR is_same OR record IN (SELECT record FROM dynrd_deletions))
            """
        );
        db.Run("DROP TABLE temp.dynrd_shared_ids");
    }

    /// <summary>
    /// Compares each patient's version with the newest. A short id was moved if that is later and has the same time and
    /// code, as most of the ids that the two files share must: among many, a few agree by chance.
    /// </summary>
    private static string EarlierVersions(RecordKind kind) =>
        $"""
            WITH shared AS (
                SELECT record FROM {kind.Table} WHERE record GLOB '[A-Z]*/*'
                GROUP BY record HAVING min(patient) < max(patient)),
            versions AS (
                SELECT record, patient, updated, source, position,
                    min(time) || min({(kind == RecordKind.Stays ? "kind" : "code")}) AS event
                FROM {kind.Table} WHERE EXISTS (SELECT 1 FROM shared) AND record IN shared
                GROUP BY record, patient),
            compared AS (
                SELECT record, patient, source,
                    row_number() OVER newest_first AS age,
                    first_value(source) OVER newest_first AS newest_source,
                    coalesce(first_value(updated) OVER newest_first > updated, 0) AS is_later,
                    first_value(event) OVER newest_first = event AS is_same
                FROM versions
                WINDOW newest_first AS (PARTITION BY record ORDER BY updated DESC, source DESC, position DESC))
            SELECT record, patient, is_later, is_same,
                length(record) - instr(record, '/') >= {UniqueIdLength}
                OR (is_later AND is_same AND avg(is_same) OVER (PARTITION BY source, newest_source) >= 0.5) AS is_moved
            FROM compared WHERE age > 1
            """;
}
