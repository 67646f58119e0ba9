using Dapper;
using DynRd.Pipeline.Ingestion.Health.Fhir;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>How often a code occurs in one table of health records.</summary>
internal sealed class CodeCount
{
    public required string Code { get; init; }

    public string? Label { get; init; }

    public long Rows { get; init; }

    public long Patients { get; init; }

    /// <summary>The units of measure met, separated by commas.</summary>
    public string? Units { get; init; }
}

/// <summary>
/// The tables that extracts fill, one for each <see cref="RecordKind"/>. Migrations define them under reserved names.
/// Only loading an extract gives readings and treatments their plain ones, so that other databases keep those free.
/// </summary>
internal static class HealthTables
{
    public const string Readings = "readings";
    public const string Treatments = "treatments";
    public const string Diagnoses = "dynrd_diagnoses";
    public const string Stays = "dynrd_stays";
    public const string Ancestors = Records.Ancestors.Table;

    /// <summary>The name under which the ledger and dynrd_rejects list the files of extracts.</summary>
    public const string LedgerName = "readings, treatments";

    /// <summary>A comment in a table's definition, which tells it from one of the user's.</summary>
    private const string Mark = "-- Filled by dynrd load.";

    /// <summary>The tables with plain names, which a load makes.</summary>
    public static IEnumerable<string> All => MadeByLoad.Select(kind => kind.Table);

    /// <summary>Every table that a load of an extract may change.</summary>
    public static IEnumerable<string> Filled => [.. WithSource, Patients.Table, Ancestors];

    /// <summary>Every table whose rows each come from one file, the one in their column <c>source</c>.</summary>
    public static IEnumerable<string> WithSource =>
        [
            .. RecordKind.All.Select(kind => kind.Table),
            .. RecordKind.All.Select(kind => kind.Superseded),
            RecordKind.Withdrawn,
            Medications.Table,
            Deletions.Table,
            PatientLinks.Table,
            PatientLinks.Relinked,
            ExportParts.Pages,
            ExportParts.Files,
            Orders.NotGiven,
            Records.Ancestors.Uses,
        ];

    private static IEnumerable<RecordKind> MadeByLoad => RecordKind.All.Where(kind => !kind.HasReservedName);

    /// <summary>Makes the tables that the database lacks, and adds any columns that are new.</summary>
    /// <exception cref="DynRdException">The user has a table of one of these names.</exception>
    public static void CreateMissing(SqliteConnection db, LoadLedger ledger)
    {
        RecordKind[] missing = [.. MadeByLoad.Where(kind => !Exists(db, kind.Table))];
        foreach (RecordKind kind in missing)
        {
            bool wasDropped = db.ExecuteScalar<bool>("SELECT 1 FROM dynrd_record_tables WHERE name = @Table", kind);
            if (wasDropped)
                ledger.MarkRowsLost();
            db.Run($"CREATE TABLE {kind.Table} ( {Mark}{ColumnsOf(db, kind)}");
            db.Run($"DELETE FROM {kind.Superseded}");
            db.Execute("INSERT OR IGNORE INTO dynrd_record_tables (name) VALUES (@Table)", kind);
        }

        foreach (RecordKind kind in MadeByLoad)
            AddMissingColumns(db, kind);

        // Whoever drops them all means to start again.
        if (missing.Length == MadeByLoad.Count())
            db.Run(string.Concat(Filled.Select(table => $"DELETE FROM {table};")));
    }

    /// <exception cref="DynRdException">No extract was loaded.</exception>
    public static void Require(SqliteConnection db)
    {
        if (!Exists(db, Readings) || !Exists(db, Treatments))
        {
            throw new DynRdException(
                "The database holds no health extract. Load one with dynrd load, which fills readings and treatments."
            );
        }
    }

    public static IReadOnlyList<CodeCount> CommonestCodes(SqliteConnection db, string table, int most)
    {
        string units = table == Readings ? "group_concat(DISTINCT measure_unit)" : "NULL";
        string query = $"""
            SELECT code, min(label) AS label, count(*) AS rows, count(DISTINCT patient) AS patients, {units} AS units
            FROM {table} GROUP BY code ORDER BY rows DESC, code LIMIT @most
            """;
        return [.. db.Query<CodeCount>(query, new { most })];
    }

    private static void AddMissingColumns(SqliteConnection db, RecordKind kind)
    {
        const string Missing = """
            SELECT name || ' ' || type FROM pragma_table_info(@Superseded)
            WHERE name NOT IN (SELECT name FROM pragma_table_info(@Table))
            ORDER BY cid
            """;
        foreach (string column in db.Query<string>(Missing, kind))
            db.Run($"ALTER TABLE {kind.Table} ADD COLUMN {column}");
    }

    /// <summary>The columns that migrations gave a kind: a new line, and the rest of a CREATE TABLE.</summary>
    private static string ColumnsOf(SqliteConnection db, RecordKind kind)
    {
        string definition = db.DefinitionOf(kind.Superseded)
            ?? throw new DynRdException(
                $"The database has lost its table {kind.Superseded}, which health extracts need. Use another "
                    + $"database, or restore a backup."
            );
        return "\n" + definition[(definition.IndexOf('(', StringComparison.Ordinal) + 1)..].TrimStart('\r', '\n');
    }

    /// <exception cref="DynRdException">The table of that name is the user's.</exception>
    private static bool Exists(SqliteConnection db, string table)
    {
        if (db.DefinitionOf(table) is not { } definition)
            return false;
        if (!definition.Contains(Mark, StringComparison.Ordinal))
        {
            throw new DynRdException(
                $"The database has a table {table} of your own, and health extracts need that name. Use another "
                    + $"database, or rename it: ALTER TABLE {table} RENAME TO my_{table}."
            );
        }

        return true;
    }
}
