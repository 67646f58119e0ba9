using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>
/// Leaves one row for each thing that happened, however many files tell of it. The choice is made afresh from the rows of
/// every file, so the tables depend on what the files now hold and not on the loads that led there.
/// </summary>
internal static class Overlaps
{
    public static void Settle(SqliteConnection database, CancellationToken cancellation)
    {
        foreach (string table in new[] { HealthTables.Readings, HealthTables.Treatments })
        {
            cancellation.ThrowIfCancellationRequested();
            database.Run(
                $"INSERT INTO {table} SELECT * FROM {HealthTables.Superseded(table)}; DELETE FROM {HealthTables.Superseded(table)}"
            );
            if (table == HealthTables.Treatments)
                NameMedications(database);

            // Of one record's versions the newest stands, and a withdrawal is a version.
            SetAside(
                database,
                table,
                $"""
                SELECT row FROM (
                    SELECT row, rank() OVER (PARTITION BY patient, record ORDER BY updated DESC, source DESC, position DESC) AS place
                    FROM (SELECT rowid AS row, patient, record, updated, source, position FROM {table} WHERE record IS NOT NULL
                          UNION ALL
                          SELECT NULL, patient, record, updated, source, position FROM dynrd_withdrawn))
                WHERE place > 1 AND row IS NOT NULL
                """
            );

            // Rows that say the same are taken from one file only. Within a file they are repeat measurements, and all stay.
            cancellation.ThrowIfCancellationRequested();
            if (database.ExecuteScalar<bool>($"SELECT min(source) < max(source) FROM {table}"))
            {
                SetAside(
                    database,
                    table,
                    $"""
                    SELECT row FROM (SELECT rowid AS row, source, max(source) OVER (PARTITION BY {Content(
                        table
                    )}) AS latest FROM {table})
                    WHERE source < latest
                    """
                );
            }
        }
    }

    /// <summary>How many rows are set aside, and how many distinct ones of them say what no standing row says.</summary>
    public static (long SetAside, long Replaced) Count(SqliteConnection database)
    {
        (long aside, long replaced) = (0, 0);
        foreach (string table in new[] { HealthTables.Readings, HealthTables.Treatments })
        {
            long rows = database.ExecuteScalar<long>($"SELECT count(*) FROM {HealthTables.Superseded(table)}");
            aside += rows;
            replaced +=
                rows == 0
                    ? 0
                    : database.ExecuteScalar<long>(
                        $"SELECT count(*) FROM (SELECT {Content(table)} FROM {HealthTables.Superseded(table)} EXCEPT SELECT {Content(table)} FROM {table})"
                    );
        }

        return (aside, replaced);
    }

    /// <summary>The note on treatments whose Medication has different codes in other files, if there are any. Call it after settling.</summary>
    /// <exception cref="DynRdException">The file that gives a treatment its Medication has two codes for it.</exception>
    public static Note? CheckMedications(SqliteConnection database)
    {
        const string Disputed =
            "SELECT medication FROM dynrd_medications GROUP BY medication HAVING count(DISTINCT code) > 1";
        if (!database.ExecuteScalar<bool>($"SELECT EXISTS ({Disputed})"))
            return null;
        string? file = database.ExecuteScalar<string>(
            $"""
            SELECT coalesce(path, 'The piped input') FROM dynrd_loads WHERE table_name = '{HealthTables.Ledger}' AND position IN (
                SELECT giver FROM (
                    SELECT medication, coalesce(
                        (SELECT source FROM dynrd_medications AS m WHERE m.medication = t.medication AND m.source = t.source),
                        (SELECT max(source) FROM dynrd_medications AS m WHERE m.medication = t.medication)) AS giver
                    FROM treatments AS t WHERE medication IN ({Disputed})) AS used
                WHERE (SELECT count(DISTINCT code) FROM dynrd_medications AS m WHERE m.medication = used.medication AND m.source = used.giver) > 1)
            """
        );
        if (file is not null)
        {
            throw new DynRdException(
                $"{file} gives one Medication id two codes, so a treatment that refers to it could be either drug. Nothing was loaded. "
                    + "Give each Medication its own id, or put it in the bundle of its treatments."
            );
        }

        long doubtful = database.ExecuteScalar<long>(
            $"""
            SELECT count(*) FROM treatments AS t
            WHERE medication IN ({Disputed}) AND NOT EXISTS (SELECT 1 FROM dynrd_medications AS m WHERE m.medication = t.medication AND m.source = t.source)
            """
        );
        return doubtful == 0
            ? null
            : new(
                "disputed-medications",
                "Treatments whose Medication id has different codes in other files, and that took the last "
                    + $"file's: {Wording.Count(doubtful)}. That is right for a correction. If they are different drugs, give each Medication its own id."
            );
    }

    private static string Content(string table) =>
        table == HealthTables.Readings
            ? "patient, time, code, value, measure_unit, censored"
            : "patient, time, code, dose";

    // A Medication in the treatment's own file comes first: files may each number theirs from 1.
    private static void NameMedications(SqliteConnection database) =>
        database.Run(
            """
            UPDATE treatments SET (code, label, other_codes) = (
                SELECT code, label, other_codes FROM (
                    SELECT code, label, other_codes, source = treatments.source AS own, source
                    FROM dynrd_medications WHERE medication = treatments.medication
                    UNION ALL
                    SELECT treatments.medication, NULL, NULL, 0, 0)
                ORDER BY own DESC, source DESC LIMIT 1)
            WHERE medication IS NOT NULL
            """
        );

    private static void SetAside(SqliteConnection database, string table, string rows) =>
        database.Run(
            $"""
            CREATE TEMP TABLE dynrd_set_aside AS {rows};
            INSERT INTO {HealthTables.Superseded(table)} SELECT * FROM {table} WHERE rowid IN temp.dynrd_set_aside;
            DELETE FROM {table} WHERE rowid IN temp.dynrd_set_aside;
            DROP TABLE temp.dynrd_set_aside;
            """
        );
}
