using System.Runtime.ExceptionServices;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Sql.Sources;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Estimates;

/// <summary>Runs one estimate and, given a ledger, records it whether it succeeds or fails.</summary>
/// <param name="options">What to estimate.</param>
/// <param name="exhibits">Whether a report will be drawn.</param>
/// <param name="ledger">The database that keeps the run, if any.</param>
/// <param name="terminal">For progress and cancellation.</param>
internal sealed class EstimateStage(EstimateOptions options, bool exhibits, SqliteConnection? ledger, Terminal terminal)
{
    private readonly RunControl control = new(terminal.Cancellation)
    {
        Host = terminal.Host,
        Progress = (stage, rows) =>
            terminal.Progress(
                stage switch
                {
                    "read" => $"Reading: {Wording.Count(rows, "row")}",
                    "window" => "Summing the future",
                    _ => "Estimating",
                }
            ),
    };

    /// <summary>Its name in a study.</summary>
    public string? Name { get; init; }

    /// <summary>Given the run and its id, inside the transaction that puts it in the ledger.</summary>
    public Action<long, EstimateRun>? Saved { get; init; }

    private bool WantsHash => exhibits || ledger is not null;

    public EstimateRun FromFile(InputFile file, ReadOptions reading) =>
        Run(
            file.Name,
            () => file.Hash,
            () => new FilePanel(file, reading, options, exhibits, control, terminal).Estimate(ledger)
        );

    public EstimateRun FromDatabase(SqliteConnection db, string? table, string? query)
    {
        var connection = Connection.Of(db);
        connection.Run($"PRAGMA threads = {control.Threads}");
        PanelInput Input() => table is null ? PanelInput.Query(query!) : PanelInput.Table(connection, table);

        // One read transaction, so that the hash is of the very rows that were estimated from.
        connection.Run("SAVEPOINT dynrd_estimate");
        return Run(
            table ?? query!,
            hash: () => RowsHash.Of(connection, Input(), options, terminal.Cancellation),
            estimate: () => PanelEstimator.Run(connection, Input(), options, control, exhibits),
            afterwards: () =>
            {
                if (connection.InTransaction)
                    connection.Run("RELEASE dynrd_estimate");
            }
        );
    }

    private EstimateRun Run(string input, Func<string> hash, Func<AnalysisResult> estimate, Action? afterwards = null)
    {
        var run = new EstimateRun(input, options, DateTimeOffset.UtcNow) { Name = Name, Timings = control.Seconds };
        ExceptionDispatchInfo? failure = null;
        try
        {
            run = run with { InputHash = WantsHash ? control.Time("hash", hash) : null };
            run = run with { Result = estimate() };
        }
        catch (DynRdException fault) when (!terminal.Cancellation.IsCancellationRequested)
        {
            (run, failure) = (
                run with
                {
                    Error = fault.Explanation.For(terminal.Host),
                },
                ExceptionDispatchInfo.Capture(fault)
            );
        }
        finally
        {
            afterwards?.Invoke();
        }

        if (ledger is not null)
        {
            using var work = new AllOrNothing(ledger, terminal.Cancellation);
            long id = RunStore.Save(ledger, run);
            Saved?.Invoke(id, run);
            work.Commit();
        }

        failure?.Throw();
        return run;
    }
}
