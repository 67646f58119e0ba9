using System.Globalization;
using System.Text.Json;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>One run's row in the ledger, and what its study's steps remember. The caller holds the study's lock.</summary>
internal sealed class StudyLedger
{
    private readonly SqliteConnection db;
    private readonly Connection connection;
    private readonly string study;
    private readonly TimeProvider clock;
    private readonly CancellationToken cancellation;

    /// <summary>Records that a run has begun.</summary>
    public StudyLedger(
        SqliteConnection db,
        Study study,
        string? hash,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        (this.db, connection, this.study, this.clock, this.cancellation) = (
            db,
            Connection.Of(db),
            study.Name,
            clock,
            cancellation
        );
        StartedAt = clock.GetUtcNow();
        using var work = new AllOrNothing(db, cancellation);
        connection.Run("UPDATE dynrd_study_runs SET status = 'killed' WHERE status = 'running'");
        connection.Execute(
            "INSERT INTO dynrd_study_runs (study, study_hash, version, started_at, status, stage) VALUES (?1, ?2, ?3, ?4, 'running', 'start')",
            this.study,
            hash,
            EstimateRun.Version,
            Stamp(StartedAt)
        );
        Id = connection.Number("SELECT last_insert_rowid()");
        work.Commit();
    }

    public long Id { get; }

    public DateTimeOffset StartedAt { get; }

    /// <summary>When the latest run that was not cut off ended; null if there is none.</summary>
    public static DateTimeOffset? LastEnded(SqliteConnection db, Study study) =>
        Connection.Of(db).HasTable("dynrd_study_runs")
        && Connection
            .Of(db)
            .Number(
                "SELECT max(unixepoch(finished_at)) FROM dynrd_study_runs WHERE study = ?1 AND status IN ('done', 'failed')",
                study.Name
            )
            is > 0
                and long seconds
            ? DateTimeOffset.FromUnixTimeSeconds(seconds)
            : null;

    public void Enter(string stage) => Write("UPDATE dynrd_study_runs SET stage = ?2 WHERE id = ?1", Id, stage);

    public void Count(int filesLoaded = 0, int stepsRun = 0) =>
        Write(
            "UPDATE dynrd_study_runs SET files_loaded = files_loaded + ?2, steps_run = steps_run + ?3 WHERE id = ?1",
            Id,
            filesLoaded,
            stepsRun
        );

    public void Link(long run, bool reused) =>
        Write("INSERT INTO dynrd_study_estimates VALUES (?1, ?2, ?3)", Id, run, reused ? 1 : 0);

    public void Finish(string status, string? error, string? report) =>
        Write(
            "UPDATE dynrd_study_runs SET status = ?2, error = ?3, report = ?4, finished_at = ?5 WHERE id = ?1",
            Id,
            status,
            error,
            report,
            Stamp(clock.GetUtcNow())
        );

    /// <summary>What a step stored, if it was stored under this key and can still be read.</summary>
    public T? Recall<T>(string step, string key = "-")
        where T : class
    {
        List<string> found = connection.List(
            "SELECT content FROM dynrd_study_state WHERE study = ?1 AND step = ?2 AND key = ?3",
            row => row[0].Text,
            study,
            step,
            key
        );
        try
        {
            return found is [var content] ? StoredJson.Read<T>(content) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Call it inside the transaction that does the step's work.</summary>
    public void Remember<T>(string step, T content, string key = "-") =>
        Write(
            "INSERT OR REPLACE INTO dynrd_study_state VALUES (?1, ?2, ?3, ?4)",
            study,
            step,
            key,
            StoredJson.Write(content)
        );

    private static string Stamp(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    private void Write(string sql, params object?[] values)
    {
        using var work = new AllOrNothing(db, cancellation);
        connection.Execute(sql, values);
        work.Commit();
    }
}
