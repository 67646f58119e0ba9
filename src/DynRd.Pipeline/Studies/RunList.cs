using DynRd.Pipeline.Output;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Running;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies;

/// <summary>The runs of studies and of dynrd estimate --db, oldest first, each with its first estimate.</summary>
internal static class RunList
{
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

    // Under the lock only the latest run can be running, since each run marks those before it.
    private const string Studies = """
        SELECT 'study' AS kind, id, started_at, study AS name, iif(status = 'running' AND NOT ?1, 'killed', status) AS status,
               round(unixepoch(finished_at, 'subsec') - unixepoch(started_at, 'subsec'), 2) AS seconds, files_loaded,
               (SELECT count(*) FROM dynrd_study_estimates WHERE study_run_id = id AND NOT reused) AS computed,
               (SELECT count(*) FROM dynrd_study_estimates WHERE study_run_id = id AND reused) AS reused,
               (SELECT run_id FROM dynrd_study_estimates WHERE study_run_id = id AND status = 'done' ORDER BY rowid LIMIT 1) AS first,
               (SELECT sum(checks.status = 'fail') FROM dynrd_study_estimates JOIN dynrd_diagnostics AS checks USING (run_id)
                WHERE study_run_id = id) AS failed_checks,
               error
        FROM dynrd_study_runs
        """;

    private const string Estimates = """
        SELECT 'estimate' AS kind, id, started_at, input AS name, status,
               (SELECT round(total(value), 2) FROM json_each(timings)) AS seconds, NULL AS files_loaded, 1 AS computed, 0 AS reused, id AS first,
               (SELECT sum(checks.status = 'fail') FROM dynrd_diagnostics AS checks WHERE run_id = id) AS failed_checks,
               error
        FROM dynrd_runs
        """;

    public static ResultTable Of(string database)
    {
        using SqliteConnection db = Database.OpenToQuery(database);
        Migrations.RefuseIfNewer(db, database);
        var connection = Connection.Of(db);
        bool hasStudies = connection.HasTable("dynrd_study_runs");
        string sql = $"""
            SELECT kind, id, strftime('%Y-%m-%dT%H:%M:%SZ', started_at) AS started, name, status, seconds, files_loaded, computed, reused,
                   estimate, ci_lower, ci_upper, failed_checks, error
            FROM ({(
                hasStudies
                    ? $"{Studies} UNION ALL {Estimates} WHERE id NOT IN (SELECT run_id FROM dynrd_study_estimates)"
                    : Estimates
            )})
            LEFT JOIN (SELECT run_id, estimate, ci_lower, ci_upper, min(rowid) FROM dynrd_estimates GROUP BY run_id) ON run_id = first
            ORDER BY started, kind DESC, id
            """;
        List<object?[]> rows =
            !connection.HasTable("dynrd_runs") ? []
            : hasStudies ? StudyLock.Look(database, running => connection.List(sql, Cells, running ? 1 : 0))
            : connection.List(sql, Cells);
        return new(Columns, rows) { Digits = 5 };
    }

    private static object?[] Cells(Statement row) =>
        [
            .. Enumerable
                .Range(0, Columns.Length)
                .Select(column =>
                    row[column].Class switch
                    {
                        StorageClass.Integer => row[column].Integer,
                        StorageClass.Real => row[column].Real,
                        _ => (object?)row.TextOrNull(column),
                    }
                ),
        ];
}
