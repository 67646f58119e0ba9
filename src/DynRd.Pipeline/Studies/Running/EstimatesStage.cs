using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>An estimate of a study, with its result.</summary>
/// <param name="RunId">Its row in dynrd_runs.</param>
/// <param name="Run">Its name and result are never null.</param>
internal sealed record Finding(long RunId, EstimateRun Run);

/// <summary>Runs each [[estimate]] whose rows or options have changed, and takes the others' results from the database.</summary>
internal sealed class EstimatesStage(SqliteConnection db, StudyLedger ledger, Study study, Terminal terminal)
{
    private readonly Connection connection = Connection.Of(db);

    /// <exception cref="DynRdException">Any estimate failed. The others are still made and stored.</exception>
    public List<Finding> Run()
    {
        var findings = new List<Finding>();
        var faults = new List<string>();
        foreach (EstimateStep step in study.Estimates)
        {
            try
            {
                findings.Add(StudyRun.At(study, step.Line, () => Recall(step) ?? Compute(step)));
            }
            catch (DynRdException fault) when (!terminal.Cancellation.IsCancellationRequested)
            {
                faults.Add(fault.Message);
            }
        }

        return faults.Count == 0 ? findings : throw new DynRdException(string.Join('\n', faults));
    }

    private static string Key(EstimateStep step) =>
        StoredJson.Key(step.Table, step.Query, OptionsJson.Write(step.Options));

    private Finding? Recall(EstimateStep step)
    {
        if (
            ledger.Recall<Memo>($"estimate {step.Name}", Key(step)) is not { } memo
            || memo.Rows != Rows(step)
            || connection.Number(
                "SELECT 1 FROM dynrd_runs WHERE id = ?1 AND input_hash = ?2 AND name = ?3",
                memo.RunId,
                memo.Rows,
                step.Name
            ) == 0
        )
        {
            return null;
        }

        ledger.Link(memo.RunId, reused: true);
        terminal.Say(Escape.Terminal($"The estimate {step.Name} is up to date."));
        var run = new EstimateRun(step.Table ?? step.Query!, step.Options, memo.StartedAt);
        return new(memo.RunId, run with { Name = step.Name, InputHash = memo.Rows, Result = memo.Result });
    }

    // Rows that cannot be read are left for the estimate to fail on, so that the ledger has the failure.
    private string? Rows(EstimateStep step)
    {
        try
        {
            PanelInput input = step.Table is null
                ? PanelInput.Query(step.Query!)
                : PanelInput.Table(connection, step.Table);
            return RowsHash.Of(connection, input, step.Options, terminal.Cancellation);
        }
        catch (DynRdException)
        {
            return null;
        }
    }

    private Finding Compute(EstimateStep step)
    {
        terminal.Say(Escape.Terminal($"Estimating {step.Name}."));
        long id = 0;
        void Keep(long saved, EstimateRun run)
        {
            ledger.Link(id = saved, reused: false);
            if (run.Result is { } result)
            {
                ledger.Remember(
                    $"estimate {step.Name}",
                    new Memo(saved, run.StartedAt, run.InputHash!, result),
                    Key(step)
                );
            }
        }

        var stage = new EstimateStage(step.Options, exhibits: true, db, terminal) { Name = step.Name, Saved = Keep };
        EstimateRun done = stage.FromDatabase(db, step.Table, step.Query);
        return new(id, done);
    }

    private sealed record Memo(long RunId, DateTimeOffset StartedAt, string Rows, AnalysisResult Result);
}
