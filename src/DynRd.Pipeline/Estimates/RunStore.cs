using System.Globalization;
using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Estimates;

/// <summary>Keeps runs and their results.</summary>
internal static class RunStore
{
    /// <summary>Adds a run and gives its id. The caller holds the transaction.</summary>
    public static long Save(SqliteConnection db, EstimateRun run)
    {
        long id = db.ExecuteScalar<long>(
            """
            INSERT INTO dynrd_runs (name, started_at, status, error, version, input, input_hash, options, timings, rows_read, result)
            VALUES (@name, @started_at, @status, @error, @version, @input, @input_hash, @options, @timings, @rows_read, @result)
            RETURNING id
            """,
            new Dictionary<string, object?>
            {
                ["name"] = run.Name,
                ["started_at"] = run.StartedAt.UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z",
                ["status"] = run.Result is null ? "failed" : "done",
                ["error"] = run.Error,
                ["version"] = EstimateRun.Version,
                ["input"] = run.Input,
                ["input_hash"] = run.InputHash,
                ["options"] = OptionsJson.Write(run.Options),
                ["timings"] = Timings(run),
                ["rows_read"] = run.Result?.RowsRead,
                ["result"] = run.Result is { } result
                    ? ResultJson.Text(writer => ResultJson.Write(writer, result))
                    : null,
            }
        );
        Insert(db, "dynrd_estimates", id, run.Result?.Estimates ?? [], ResultFields.Estimate);
        Insert(db, "dynrd_diagnostics", id, run.Result?.Diagnostics ?? [], ResultFields.Diagnostic);
        return id;
    }

    private static string Timings(EstimateRun run) =>
        ResultJson.Text(writer =>
        {
            writer.WriteStartObject();
            foreach ((string stage, double seconds) in run.Timings)
                writer.WriteNumber(stage, Math.Round(seconds, 4));
            writer.WriteEndObject();
        });

    private static void Insert<T>(
        SqliteConnection db,
        string table,
        long run,
        IReadOnlyList<T> items,
        IReadOnlyList<Field<T>> fields
    )
    {
        string[] names = [.. fields.Select(field => field.Name)];
        foreach (T item in items)
        {
            Dictionary<string, object?> values = fields.ToDictionary(field => field.Name, field => field.Get(item));
            values["run_id"] = run;
            db.Execute(
                $"INSERT INTO {table} (run_id, {string.Join(", ", names)}) VALUES (@run_id, @{string.Join(", @", names)})",
                values
            );
        }
    }
}
