using System.Globalization;
using Dapper;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Estimates;

/// <summary>Keeps runs and their results.</summary>
internal static class RunStore
{
    /// <summary>Adds a run and gives its id. The caller holds the transaction.</summary>
    public static long Save(SqliteConnection db, EstimateRun run)
    {
        long id = InsertRun(db, run);
        if (run.Result is { } result)
        {
            InsertResults(db, "dynrd_estimates", id, result.Estimates, ResultFields.Estimate);
            InsertResults(db, "dynrd_diagnostics", id, result.Diagnostics, ResultFields.Diagnostic);
        }

        return id;
    }

    private static long InsertRun(SqliteConnection db, EstimateRun run) =>
        db.ExecuteScalar<long>(
            """
            INSERT INTO dynrd_runs (
                name, started_at, status, error, version, input, input_hash,
                options, timings, rows_read, result)
            VALUES (
                @Name, @startedAt, @status, @Error, @Version, @Input, @InputHash,
                @options, @timings, @RowsRead, @result)
            RETURNING id
            """,
            new
            {
                run.Name,
                startedAt = run.StartedAt.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z",
                status = run.Result is null ? "failed" : "done",
                run.Error,
                EstimateRun.Version,
                run.Input,
                run.InputHash,
                options = OptionsJson.Write(run.Options),
                timings = TimingsJson(run),
                run.Result?.RowsRead,
                result = run.Result is null ? null : ResultJson.Text(writer => ResultJson.Write(writer, run.Result)),
            }
        );

    private static string TimingsJson(EstimateRun run) =>
        ResultJson.Text(writer =>
        {
            writer.WriteStartObject();
            foreach ((string stage, double seconds) in run.Timings)
                writer.WriteNumber(stage, Math.Round(seconds, digits: 4));
            writer.WriteEndObject();
        });

    private static void InsertResults<T>(
        SqliteConnection db,
        string table,
        long runId,
        IReadOnlyList<T> results,
        IReadOnlyList<Field<T>> fields
    )
    {
        string columns = string.Join(", ", fields.Select(field => field.Name));
        string parameters = string.Join(", ", fields.Select(field => $"@{field.Name}"));
        foreach (T result in results)
        {
            Dictionary<string, object?> values = fields.ToDictionary(field => field.Name, field => field.Get(result));
            values["run_id"] = runId;
            db.Execute($"INSERT INTO {table} (run_id, {columns}) VALUES (@run_id, {parameters})", values);
        }
    }
}
