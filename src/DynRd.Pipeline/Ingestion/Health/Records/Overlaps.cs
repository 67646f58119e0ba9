using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>How many rows are set aside.</summary>
/// <param name="Superseded">All of them.</param>
/// <param name="Replaced">The distinct ones that say what no standing row says.</param>
internal readonly record struct OverlapCounts(long Superseded, long Replaced);

/// <summary>
/// Leaves one row for each thing that happened, however many files tell of it. The choice is made afresh from the rows
/// of every file, so the tables depend on what the files now hold and not on the loads that led there.
/// </summary>
internal static class Overlaps
{
    /// <summary>Gives the notes on records that went to another patient, or might have.</summary>
    public static List<Note> Settle(SqliteConnection db, CancellationToken cancellation)
    {
        foreach (RecordKind kind in RecordKind.All)
            db.Run($"INSERT INTO {kind.Table} SELECT * FROM {kind.Superseded}; DELETE FROM {kind.Superseded}");
        PatientLinks.Undo(db);

        // Treatments can be compared only once they have their codes.
        Medications.GiveCodes(db);
        foreach (RecordKind kind in RecordKind.All)
        {
            cancellation.ThrowIfCancellationRequested();
            SetAsideOlderVersions(db, kind);
        }

        List<Note> notes = SettleAcrossPatients(db, cancellation);
        Orders.HandDownCodes(db);
        SetAside(db, RecordKind.Treatments, Orders.Answered(RecordKind.Treatments.Table));
        Admissions.Settle(db);
        Discharges.DateDiagnoses(db);
        SetAside(db, RecordKind.Diagnoses, Discharges.Undated(RecordKind.Diagnoses.Table));
        foreach (RecordKind kind in RecordKind.All)
        {
            cancellation.ThrowIfCancellationRequested();
            SetAsideRepeats(db, kind);
        }

        Patients.Settle(db);
        Ancestors.Settle(db);
        return notes;
    }

    public static OverlapCounts Count(SqliteConnection db)
    {
        long superseded = 0;
        long replaced = 0;
        foreach (RecordKind kind in RecordKind.All)
        {
            string overlaps = OverlapsOf(kind);
            long rows = db.ExecuteScalar<long>($"SELECT count(*) FROM {overlaps}");
            if (rows == 0)
                continue;
            superseded += rows;
            replaced += db.ExecuteScalar<long>(
                $"""
                SELECT count(*)
                FROM (SELECT {kind.Facts} FROM {overlaps} EXCEPT SELECT {kind.Facts} FROM {kind.Table})
                """
            );
        }

        return new OverlapCounts(superseded, replaced);
    }

    /// <summary>What follows FROM, for the rows that are set aside for no other reason than an overlap.</summary>
    private static string OverlapsOf(RecordKind kind)
    {
        string table = kind.Superseded;
        if (kind == RecordKind.Treatments)
            return $"{table} WHERE rowid NOT IN ({Orders.Answered(table)})";
        return kind == RecordKind.Diagnoses ? $"{table} WHERE rowid NOT IN ({Discharges.Undated(table)})" : table;
    }

    /// <summary>Of one record's versions the newest stands, and a withdrawal is a version.</summary>
    private static void SetAsideOlderVersions(SqliteConnection db, RecordKind kind)
    {
        string older = $"""
            WITH versions AS (
                SELECT rowid AS row, patient, record, updated, source, position
                FROM {kind.Table} WHERE record IS NOT NULL
                UNION ALL
                SELECT NULL, patient, record, updated, source, position FROM dynrd_withdrawn),
            ranked AS (
                SELECT row, rank() OVER newest_first AS age FROM versions
                WINDOW newest_first AS (
                    PARTITION BY patient, record ORDER BY updated DESC, source DESC, position DESC))
            SELECT row FROM ranked WHERE age > 1 AND row IS NOT NULL
            """;
        SetAside(db, kind, older);
    }

    /// <summary>Moves and deletions of records, and merges of patients. A merge outlasts its deleted Patient.</summary>
    private static List<Note> SettleAcrossPatients(SqliteConnection db, CancellationToken cancellation)
    {
        var moves = new MovedRecords(db);
        foreach (RecordKind kind in RecordKind.All.Where(kind => kind != RecordKind.PatientRecords))
        {
            cancellation.ThrowIfCancellationRequested();
            moves.Settle(kind, rowIds => SetAside(db, kind, rowIds));
        }

        List<Note> notes = [.. moves.Notes(), .. PatientLinks.Join(db)];
        if (Deletions.AreAny(db))
        {
            foreach (RecordKind kind in RecordKind.All)
                SetAside(db, kind, Deletions.RowsOf(kind));
        }

        SetAside(db, RecordKind.PatientRecords, PatientLinks.Replaced);
        return notes;
    }

    /// <summary>Rows that say the same are taken from the last file. Those within one file all stay.</summary>
    private static void SetAsideRepeats(SqliteConnection db, RecordKind kind)
    {
        bool hasSeveralFiles = db.ExecuteScalar<bool>($"SELECT min(source) < max(source) FROM {kind.Table}");
        if (!hasSeveralFiles)
            return;
        string repeated = $"""
            SELECT row
            FROM (SELECT rowid AS row, source, max(source) OVER (PARTITION BY {kind.Facts}) AS latest FROM {kind.Table})
            WHERE source < latest
            """;
        SetAside(db, kind, repeated);
    }

    private static void SetAside(SqliteConnection db, RecordKind kind, string rowIds) =>
        db.Run(
            $"""
            CREATE TEMP TABLE dynrd_set_aside AS {rowIds};
            INSERT INTO {kind.Superseded} SELECT * FROM {kind.Table} WHERE rowid IN temp.dynrd_set_aside;
            DELETE FROM {kind.Table} WHERE rowid IN temp.dynrd_set_aside;
            DROP TABLE temp.dynrd_set_aside;
            """
        );
}
