using Dapper;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>
/// Dates the diagnoses that are coded at discharge. To date them at admission would let a panel see into the future.
/// </summary>
internal static class Discharges
{
    /// <summary>The value of <c>dated_by</c> until a stay is found.</summary>
    public const string Pending = "nothing";

    /// <summary>The rowids in a table of the diagnoses that nothing dates.</summary>
    public static string Undated(string table) => $"SELECT rowid FROM {table} WHERE time IS NULL";

    public static void DateDiagnoses(SqliteConnection db)
    {
        db.Run($"UPDATE dynrd_diagnoses SET time = NULL, timed = NULL, dated_by = '{Pending}' WHERE dated_by NOT NULL");
        DateBy(db, "discharge", "SELECT patient, stay, end_time, end_timed FROM dynrd_stays  WHERE kind <> 'icu'");
        DateBy(
            db,
            "last record",
            """
            SELECT patient, stay, time, timed FROM readings
            UNION ALL SELECT patient, stay, time, timed FROM treatments
            """
        );
    }

    /// <summary>The note on diagnoses whose discharge is not known, if there are any.</summary>
    public static Note? Missing(SqliteConnection db)
    {
        long guessed = db.ExecuteScalar<long>("SELECT count(*) FROM dynrd_diagnoses WHERE dated_by = 'last record'");
        long undated = db.ExecuteScalar<long>($"SELECT count(*) FROM ({Undated(RecordKind.Diagnoses.Superseded)})");
        return guessed + undated == 0 ? null : RecordNotes.NoDischarge(guessed, undated);
    }

    /// <summary>Gives each undated diagnosis the last of the times that a query has for its stay.</summary>
    private static void DateBy(SqliteConnection db, string means, string times)
    {
        if (!db.ExecuteScalar<bool>($"SELECT EXISTS ({Undated(RecordKind.Diagnoses.Table)})"))
            return;
        db.Execute(
            $"""
            WITH times (patient, stay, time, timed) AS ({times}),
            ends AS MATERIALIZED (
                SELECT patient, stay, max(time) AS time, timed FROM times
                WHERE time NOT NULL
                  AND (patient, stay) IN (SELECT patient, stay FROM dynrd_diagnoses WHERE time IS NULL)
                GROUP BY patient, stay)
            UPDATE dynrd_diagnoses AS d SET time = ends.time, timed = ends.timed, dated_by = @means FROM ends
            WHERE d.time IS NULL AND ends.patient = d.patient AND ends.stay = d.stay
            """,
            new { means }
        );
    }
}
