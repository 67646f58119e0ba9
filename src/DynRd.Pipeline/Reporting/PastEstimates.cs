using System.Globalization;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Reporting;

/// <summary>What a run found.</summary>
/// <param name="At">When it started.</param>
/// <param name="Estimate">Its effect and interval; nothing else is filled in.</param>
/// <param name="SameOptions">Whether its options were those of the run being reported.</param>
internal sealed record PastEstimate(DateTimeOffset At, Estimate Estimate, bool SameOptions);

/// <summary>Reads earlier answers to a run's question from the ledger.</summary>
internal static class PastEstimates
{
    // The checks do not change an estimate, so runs with and without them count as the same.
    private const string Query = """
        WITH runs AS (
            SELECT id, name, started_at,
                   json_remove(options, '$.diagnostics', '$.strict', '$.thresholds') = json_remove(?2, '$.diagnostics', '$.strict', '$.thresholds') AS same
            FROM dynrd_runs WHERE status = 'done' AND name IS ?1)
        SELECT started_at, same, gamma, estimate, ci_lower, ci_upper, excluded_lower, excluded_upper, robust_estimate, robust_std_error, interval
        FROM runs JOIN dynrd_estimates ON run_id = id
        WHERE (name IS NOT NULL OR same) AND method = ?3 AND subgroup IS NULL
        ORDER BY id
        """;

    /// <summary>Oldest first: the headline's method and γ in runs of the same name or, for a run with no name, of the same options.</summary>
    public static IReadOnlyList<PastEstimate> Read(SqliteConnection ledger, EstimateRun run)
    {
        Estimate headline = new ReportedEstimate(run, []).Headline;
        List<PastEstimate> all = Connection
            .Of(ledger)
            .List(Query, Row, run.Name, OptionsJson.Write(run.Options), headline.Method.Name());
        return all.FindAll(past => past.Estimate.Gamma == headline.Gamma);
    }

    private static PastEstimate Row(Statement row)
    {
        double? Number(int column) => row[column].Class == StorageClass.Null ? null : row[column].Real;
        var estimate = new Estimate
        {
            Gamma = Number(2),
            Effect = row[3].Real,
            CiLower = Number(4),
            CiUpper = Number(5),
            ExcludedLower = Number(6),
            ExcludedUpper = Number(7),
            RobustEstimate = Number(8),
            RobustStdError = Number(9),
            Interval = Names.Find<Interval>(row[10].Text).GetValueOrDefault(),
        };
        return new(DateTimeOffset.Parse(row[0].Text, CultureInfo.InvariantCulture), estimate, row[1].Integer == 1);
    }
}
