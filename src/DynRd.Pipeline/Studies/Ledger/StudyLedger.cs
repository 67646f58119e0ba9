using System.Globalization;
using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Ledger;

/// <summary>What one step of one study has stored.</summary>
internal sealed record StoredState<T>(string Study, string Step, T State);

/// <summary>One run's row in the ledger, and the state that its study's steps keep from run to run.</summary>
internal sealed class StudyLedger
{
    /// <summary>The key of a state that every version reads, whatever it was made from.</summary>
    private const string AnyInputs = "-";

    private readonly SqliteConnection db;
    private readonly string study;
    private readonly TimeProvider clock;
    private readonly CancellationToken cancellation;

    /// <summary>Records that a run has begun. The caller holds the <see cref="StudyLock"/>.</summary>
    /// <param name="db">The study's database.</param>
    /// <param name="study">What the ledger calls the study.</param>
    /// <param name="hash">That of the study file; null if it could not be read.</param>
    /// <param name="clock">For the times of the run.</param>
    /// <param name="cancellation">Ends a wait for another writer.</param>
    public StudyLedger(
        SqliteConnection db,
        string study,
        string? hash,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        this.db = db;
        this.study = study;
        this.clock = clock;
        this.cancellation = cancellation;
        StartedAt = clock.GetUtcNow();
        RunId = InsertRun(hash);
    }

    public long RunId { get; }

    public DateTimeOffset StartedAt { get; }

    /// <summary>When the latest run that was not cut off ended; null if there is none.</summary>
    public static DateTimeOffset? LastEnded(SqliteConnection db, Study study)
    {
        const string Sql = """
            SELECT max(unixepoch(finished_at)) FROM dynrd_study_runs
            WHERE study = @Name AND status IN ('done', 'failed')
            """;
        if (!db.HasTable("dynrd_study_runs"))
            return null;
        long? ended = db.ExecuteScalar<long?>(Sql, new { study.Name });
        return ended is { } seconds ? DateTimeOffset.FromUnixTimeSeconds(seconds) : null;
    }

    /// <summary>What an estimate's state is stored under.</summary>
    public static string StateNameOf(EstimateStep step) => $"estimate {step.Name}";

    /// <summary>When the study last wrote a report, under any of its names; null if it never has.</summary>
    public DateTimeOffset? LastSuccess()
    {
        const string Sql = """
            SELECT max(finished_at) FROM dynrd_study_runs
            WHERE coalesce(renamed_to, study) = @study AND status = 'done'
            """;
        string? finished = db.ExecuteScalar<string>(Sql, new { study });
        return finished is null ? null : DateTimeOffset.Parse(finished, CultureInfo.InvariantCulture);
    }

    /// <summary>The dated pages that other studies have written, relative to the database.</summary>
    public IEnumerable<string> ReportsOfOthers() =>
        db.Query<string>(
            "SELECT report FROM dynrd_study_runs WHERE coalesce(renamed_to, study) <> @study AND report IS NOT NULL",
            new { study }
        );

    public void EnterStage(string stage) =>
        Write("UPDATE dynrd_study_runs SET stage = @stage WHERE id = @RunId", new { RunId, stage });

    /// <summary>Adds to the work that the run has done.</summary>
    public void Count(int filesLoaded = 0, int stepsRun = 0)
    {
        const string Sql = """
            UPDATE dynrd_study_runs SET files_loaded = files_loaded + @filesLoaded, steps_run = steps_run + @stepsRun
            WHERE id = @RunId
            """;
        var parameters = new
        {
            RunId,
            filesLoaded,
            stepsRun,
        };
        Write(Sql, parameters);
    }

    /// <summary>Records that the run computed or reused a row of dynrd_runs.</summary>
    public void LinkEstimate(long estimateRunId, bool reused)
    {
        const string Sql = """
            INSERT INTO dynrd_study_estimates (study_run_id, run_id, reused) VALUES (@RunId, @estimateRunId, @reused)
            """;
        var parameters = new
        {
            RunId,
            estimateRunId,
            reused,
        };
        Write(Sql, parameters);
    }

    /// <param name="report">The dated page, relative to the database.</param>
    public void MarkDone(string report) => Finish("done", error: null, report);

    public void MarkFailed(string error) => Finish("failed", error, report: null);

    public void MarkInterrupted() => Finish("interrupted", error: null, report: null);

    /// <summary>What a step stored, if it was stored under this key and can still be read.</summary>
    public T? Recall<T>(string step, string key = AnyInputs)
        where T : class
    {
        const string Sql = "SELECT content FROM dynrd_study_state WHERE study = @study AND step = @step AND key = @key";
        var parameters = new
        {
            study,
            step,
            key,
        };
        return ReadOrNull<T>(db.ExecuteScalar<string>(Sql, parameters));
    }

    /// <summary>What every study has stored for the steps whose names start like this, oldest first.</summary>
    public IEnumerable<StoredState<T>> RecallOfAll<T>(string prefix)
        where T : class
    {
        const string Sql =
            "SELECT study, step, content FROM dynrd_study_state WHERE instr(step, @prefix) = 1 ORDER BY rowid";
        foreach ((string owner, string step, string content) in db.Query<(string, string, string)>(Sql, new { prefix }))
        {
            if (ReadOrNull<T>(content) is { } state)
                yield return new StoredState<T>(owner, step, state);
        }
    }

    /// <summary>Replaces a step's state. Call it inside the transaction that does the step's work.</summary>
    /// <remarks>
    /// State that has no key is read by later versions, so the names of its members must never change. A key is a hash
    /// of the build and the inputs, so state that has one may have any form.
    /// </remarks>
    public void Remember<T>(string step, T state, string key = AnyInputs)
    {
        const string Sql = """
            INSERT OR REPLACE INTO dynrd_study_state (study, step, key, content) VALUES (@study, @step, @key, @content)
            """;
        var parameters = new
        {
            study,
            step,
            key,
            content = StoredJson.Write(state),
        };
        Write(Sql, parameters);
    }

    private static T? ReadOrNull<T>(string? content)
        where T : class
    {
        try
        {
            return content is null ? null : StoredJson.Read<T>(content);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string Stamp(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    private long InsertRun(string? hash)
    {
        // This run has the lock, so any other that still says 'running' was killed.
        const string Sql = """
            UPDATE dynrd_study_runs SET status = 'killed' WHERE status = 'running';

            INSERT INTO dynrd_study_runs (study, study_hash, version, started_at, status, stage)
            VALUES (@study, @hash, @Version, @startedAt, 'running', 'start');

            SELECT last_insert_rowid();
            """;
        using var work = new AllOrNothing(db, cancellation);
        var parameters = new
        {
            study,
            hash,
            EstimateRun.Version,
            startedAt = Stamp(StartedAt),
        };
        long id = db.ExecuteScalar<long>(Sql, parameters);
        work.Commit();
        return id;
    }

    private void Finish(string status, string? error, string? report)
    {
        const string Sql = """
            UPDATE dynrd_study_runs SET status = @status, error = @error, report = @report, finished_at = @now
            WHERE id = @RunId
            """;
        var parameters = new
        {
            RunId,
            status,
            error,
            report,
            now = Stamp(clock.GetUtcNow()),
        };
        Write(Sql, parameters);
    }

    private void Write(string sql, object parameters)
    {
        using var work = new AllOrNothing(db, cancellation);
        db.Execute(sql, parameters);
        work.Commit();
    }
}
