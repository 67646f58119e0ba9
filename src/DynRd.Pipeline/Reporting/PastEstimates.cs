using System.Globalization;
using Dapper;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Figures;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Reporting;

/// <summary>Reads earlier answers to a run's question from the ledger.</summary>
internal static class PastEstimates
{
    // The checks do not change an estimate, so runs with and without them count as having the same options.
    private const string Query = """
        WITH runs AS (
            SELECT id, name, started_at,
                   json_remove(options, '$.diagnostics', '$.strict', '$.thresholds')
                       = json_remove(@options, '$.diagnostics', '$.strict', '$.thresholds') AS same_options
            FROM dynrd_runs
            WHERE status = 'done' AND name IS @name AND (@study IS NULL OR id IN (
                SELECT run_id FROM dynrd_study_estimates JOIN dynrd_study_runs AS of_study ON of_study.id = study_run_id
                WHERE coalesce(renamed_to, study) = @study))
        )
        SELECT started_at AS startedAt, same_options AS sameOptions, estimate AS effect, interval,
               ci_lower AS ciLower, ci_upper AS ciUpper,
               excluded_lower AS excludedLower, excluded_upper AS excludedUpper,
               robust_estimate AS robustEstimate, robust_std_error AS robustStdError
        FROM runs
        JOIN dynrd_estimates ON run_id = id
        WHERE (name IS NOT NULL OR same_options) AND method = @method AND gamma IS @gamma AND subgroup IS NULL
        ORDER BY id
        """;

    /// <summary>
    /// The estimates with the headline's method and γ, oldest first. They are from the study's runs of the same name
    /// or, for a run with no name, from runs of the same options.
    /// </summary>
    public static IReadOnlyList<PastEstimate> Read(SqliteConnection ledger, EstimateRun run, string? study = null)
    {
        AnalysisResult result = run.Result ?? throw new ArgumentException("A failed run has no report.", nameof(run));
        Estimate headline = Narrative.Headline(result);
        var question = new
        {
            study,
            name = run.Name,
            options = OptionsJson.Write(run.Options),
            method = headline.Method.Name(),
            gamma = headline.Gamma,
        };
        return [.. ledger.Query<Row>(Query, question).Select(ToPastEstimate)];
    }

    private static PastEstimate ToPastEstimate(Row row)
    {
        var estimate = new Estimate
        {
            Effect = row.Effect,
            Interval = Names.Find<Interval>(row.Interval).GetValueOrDefault(),
            CiLower = row.CiLower,
            CiUpper = row.CiUpper,
            ExcludedLower = row.ExcludedLower,
            ExcludedUpper = row.ExcludedUpper,
            RobustEstimate = row.RobustEstimate,
            RobustStdError = row.RobustStdError,
        };
        var startedAt = DateTimeOffset.Parse(row.StartedAt, CultureInfo.InvariantCulture);
        return new PastEstimate(startedAt, estimate, row.SameOptions);
    }

    /// <summary>A row of the query.</summary>
    private sealed class Row
    {
        public string StartedAt { get; init; } = "";

        public bool SameOptions { get; init; }

        public double Effect { get; init; }

        public string Interval { get; init; } = "";

        public double? CiLower { get; init; }

        public double? CiUpper { get; init; }

        public double? ExcludedLower { get; init; }

        public double? ExcludedUpper { get; init; }

        public double? RobustEstimate { get; init; }

        public double? RobustStdError { get; init; }
    }
}
