using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>How often a code occurs in <c>readings</c> or <c>treatments</c>.</summary>
internal sealed class CodeCount
{
    public string Code { get; init; } = "";

    public string? Label { get; init; }

    public long Rows { get; init; }

    public long Patients { get; init; }

    /// <summary>The units of measure met, separated by commas.</summary>
    public string? Units { get; init; }
}

/// <summary>The tables that extracts fill. The first extract makes them, so other databases keep these names free.</summary>
internal static class HealthTables
{
    public const string Readings = "readings",
        Treatments = "treatments";

    /// <summary>The name under which dynrd_loads and dynrd_rejects list the files of extracts.</summary>
    public const string Ledger = "readings, treatments";

    private const string Mark = "-- Filled by dynrd load.";

    private const string ReadingColumns = """
        patient      TEXT NOT NULL,
        time         TEXT NOT NULL,    -- as the local clock read, ISO 8601
        code         TEXT NOT NULL,
        value        REAL,             -- the limit, if censored
        measure_unit TEXT,
        censored     TEXT,             -- <, <=, > or >=
        label        TEXT,
        other_codes  TEXT,             -- separated by spaces
        utc_offset   INTEGER,          -- minutes
        record       TEXT,             -- what identifies it in the source
        updated      INTEGER,          -- the source's version: milliseconds since 1970
        source       INTEGER NOT NULL, -- the file: dynrd_loads.position
        position     INTEGER NOT NULL  -- the line, or the count of resources so far
        """;

    private const string TreatmentColumns = """
        patient      TEXT NOT NULL,
        time         TEXT NOT NULL,
        code         TEXT NOT NULL,
        end_time     TEXT,
        dose         REAL,             -- units of insulin, from a device
        medication   TEXT,             -- the FHIR Medication that gives the code
        label        TEXT,
        other_codes  TEXT,
        utc_offset   INTEGER,
        record       TEXT,
        updated      INTEGER,
        source       INTEGER NOT NULL,
        position     INTEGER NOT NULL
        """;

    /// <summary>Every table whose rows come from one file, named by their column <c>source</c>.</summary>
    public static IReadOnlyList<string> WithSource { get; } =
    [Readings, Treatments, Superseded(Readings), Superseded(Treatments), "dynrd_withdrawn", "dynrd_medications"];

    /// <summary>Where rows wait that a later one repeats or replaces, in case that one is corrected away.</summary>
    public static string Superseded(string table) => $"dynrd_superseded_{table}";

    /// <exception cref="DynRdException">The user has a table of one of these names.</exception>
    public static void Create(SqliteConnection database)
    {
        database.Run(
            """
            CREATE TABLE IF NOT EXISTS dynrd_withdrawn (
                patient TEXT NOT NULL, record TEXT NOT NULL, updated INTEGER, source INTEGER NOT NULL, position INTEGER NOT NULL);
            CREATE TABLE IF NOT EXISTS dynrd_medications (
                medication TEXT NOT NULL, code TEXT NOT NULL, label TEXT, other_codes TEXT, source INTEGER NOT NULL);
            CREATE INDEX IF NOT EXISTS dynrd_medications_by_id ON dynrd_medications (medication, source);
            """
        );
        foreach ((string table, string columns) in new[] { (Readings, ReadingColumns), (Treatments, TreatmentColumns) })
        {
            if (Exists(database, table))
                continue;

            // If the user dropped the table, no file counts as loaded any more.
            database.Run(
                $"""
                CREATE TABLE {table} ( {Mark}
                {columns}
                );
                DROP TABLE IF EXISTS {Superseded(table)};
                CREATE TABLE {Superseded(table)} (
                {columns}
                );
                UPDATE dynrd_loads SET columns = json_object('dropped', id) WHERE table_name = '{Ledger}';
                """
            );
        }
    }

    /// <exception cref="DynRdException">No extract was loaded.</exception>
    public static void Require(SqliteConnection database)
    {
        if (!Exists(database, Readings) || !Exists(database, Treatments))
        {
            throw new DynRdException(
                "The database holds no health extract. Load one with dynrd load, which fills readings and treatments."
            );
        }
    }

    public static IReadOnlyList<CodeCount> CommonestCodes(SqliteConnection database, string table, int most) =>
        [
            .. database.Query<CodeCount>(
                $"""
                SELECT code, min(label) AS label, count(*) AS rows, count(DISTINCT patient) AS patients,
                       {(table == Readings ? "group_concat(DISTINCT measure_unit)" : "NULL")} AS units
                FROM {table} GROUP BY code ORDER BY rows DESC, code LIMIT {most}
                """
            ),
        ];

    private static bool Exists(SqliteConnection database, string table) =>
        database.ExecuteScalar<string>(
            "SELECT sql FROM sqlite_schema WHERE name = @table COLLATE NOCASE AND type <> 'trigger'",
            new { table }
        )
            is { } sql
        && (
            sql.Contains(Mark, StringComparison.Ordinal)
                ? true
                : throw new DynRdException(
                    $"The database has a table {table} of your own, and health extracts need that name. "
                        + $"Use another database, or rename it: ALTER TABLE {table} RENAME TO my_{table}."
                )
        );
}
