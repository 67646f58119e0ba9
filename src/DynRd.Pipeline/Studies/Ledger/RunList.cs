using Dapper;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Ledger;

/// <summary>The runs of studies and of single estimates, oldest first, each with its first estimate.</summary>
internal static class RunList
{
    private const int SignificantDigits = 5;

    // Each run marks those before it as killed, so only the latest can say 'running'. The lock tells whether it is.
    private const string StudyRuns = """
        SELECT 'study' AS kind, id, started_at, study AS name,
               iif(status = 'running' AND NOT @isLocked, 'killed', status) AS status,
               round(unixepoch(finished_at, 'subsec') - unixepoch(started_at, 'subsec'), 2) AS seconds,
               files_loaded,
               (SELECT count(*) FROM dynrd_study_estimates WHERE study_run_id = id AND NOT reused) AS computed,
               (SELECT count(*) FROM dynrd_study_estimates WHERE study_run_id = id AND reused) AS reused,
               (SELECT run_id FROM dynrd_study_estimates
                WHERE study_run_id = id AND status = 'done' ORDER BY rowid LIMIT 1) AS first_run_id,
               (SELECT sum(checks.status = 'fail')
                FROM dynrd_study_estimates JOIN dynrd_diagnostics AS checks USING (run_id)
                WHERE study_run_id = id) AS failed_checks,
               error
        FROM dynrd_study_runs
        """;

    private const string EstimateRuns = """
        SELECT 'estimate' AS kind, id, started_at, input AS name, status,
               (SELECT round(total(value), 2) FROM json_each(timings)) AS seconds,
               NULL AS files_loaded, 1 AS computed, 0 AS reused, id AS first_run_id,
               (SELECT sum(checks.status = 'fail') FROM dynrd_diagnostics AS checks WHERE run_id = id) AS failed_checks,
               error
        FROM dynrd_runs
        """;

    private const string AllRuns = $"""
        {StudyRuns}
        UNION ALL
        {EstimateRuns}
        WHERE id NOT IN (SELECT run_id FROM dynrd_study_estimates)
        """;

    private static readonly string[] Columns =
    [
        "kind",
        "id",
        "started_at",
        "name",
        "status",
        "seconds",
        "files_loaded",
        "computed",
        "reused",
        "estimate",
        "ci_lower",
        "ci_upper",
        "failed_checks",
        "error",
    ];

    public static ResultTable Of(string database) =>
        new(Columns, Database.Query(database, db => ReadRows(db, database))) { Digits = SignificantDigits };

    // Listing changes nothing, so the database is not migrated and may lack the tables.
    private static List<object?[]> ReadRows(SqliteConnection db, string database)
    {
        Migrations.RefuseIfNewer(db, database);
        if (!db.HasTable("dynrd_runs"))
            return [];
        if (!db.HasTable("dynrd_study_runs"))
            return Query(db, EstimateRuns, isLocked: false);
        return StudyLock.Inspect(database, isLocked => Query(db, AllRuns, isLocked));
    }

    private static List<object?[]> Query(SqliteConnection db, string runs, bool isLocked)
    {
        // Beside min(rowid), SQLite takes the other columns from the row that has that minimum.
        string sql = $"""
            WITH runs AS ({runs}),
            first_estimates AS (
                SELECT run_id, estimate, ci_lower, ci_upper, min(rowid) FROM dynrd_estimates GROUP BY run_id
            )
            SELECT kind, id, strftime('%Y-%m-%dT%H:%M:%SZ', started_at) AS started, name, status, seconds,
                   files_loaded, computed, reused, estimate, ci_lower, ci_upper, failed_checks, error
            FROM runs LEFT JOIN first_estimates ON run_id = first_run_id
            ORDER BY started, kind DESC, id
            """;
        IEnumerable<IDictionary<string, object?>> rows = db.Query(sql, new { isLocked })
            .Cast<IDictionary<string, object?>>();
        return [.. rows.Select(row => row.Values.ToArray())];
    }
}
