using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels;

/// <summary>Makes a table (unit, period, running, outcome[, treatment]) from <c>readings</c> and <c>treatments</c>.</summary>
internal static class PanelBuilder
{
    private const long RowsAlwaysAllowed = 5_000_000,
        MostRowsPerReading = 100;

    /// <summary>The SQL that <see cref="Build"/> would run, and its notes on units and censoring. Nothing is changed.</summary>
    public static (string Script, IReadOnlyList<Note> Notes) Script(
        SqliteConnection database,
        PanelOptions options,
        CancellationToken cancellation
    )
    {
        using CancellationTokenRegistration interrupt = Connection.Of(database).InterruptOn(cancellation);
        (Measure running, Measure outcome) = Survey(database, options);
        return (new PanelSql(options, running, outcome).Script, [.. running.Notes, .. outcome.Notes]);
    }

    /// <summary>Makes or replaces the panel, all at once or not at all. It may be called inside a transaction.</summary>
    /// <exception cref="DynRdException">The readings cannot make this panel.</exception>
    public static PanelSummary Build(SqliteConnection database, PanelOptions options, CancellationToken cancellation)
    {
        var native = Connection.Of(database);
        using var change = new AllOrNothing(database, cancellation);
        using CancellationTokenRegistration interrupt = native.InterruptOn(cancellation);
        (Measure running, Measure outcome) = Survey(database, options);
        var sql = new PanelSql(options, running, outcome);
        cancellation.ThrowIfCancellationRequested();
        PanelPlan plan = database.QuerySingle<PanelPlan>(sql.Plan);
        if (plan.Rows > Math.Max(RowsAlwaysAllowed, MostRowsPerReading * plan.Readings))
        {
            throw new DynRdException(
                $"The panel would have {Wording.Count(plan.Rows)} rows for {Wording.Count(plan.Readings, "reading")}, "
                    + "nearly all of them empty. Choose a longer --every, or look for a mistyped year in readings.time."
            );
        }

        cancellation.ThrowIfCancellationRequested();
        native.Run(sql.Script);
        PanelSummary summary = Summarise(database, options);
        if (summary.Complete == 0)
        {
            throw new DynRdException(
                "No period has both a running value and an outcome. Check that the two codes are recorded for the same "
                    + "patients, and try a longer --every or a smaller --outcome-lead."
            );
        }

        long lasting =
            summary.Treated is null || options.Every.Kind == PeriodKind.Visit
                ? 0
                : database.ExecuteScalar<long>(sql.LastingTreatments);
        cancellation.ThrowIfCancellationRequested();
        change.Commit();
        return summary with
        {
            Name = options.Name,
            Censored = running.Censored + (running.Filter == outcome.Filter ? 0 : outcome.Censored),
            RunningUnit = running.Unit,
            OutcomeUnit = outcome.Unit,
            Notes = [.. running.Notes, .. outcome.Notes, .. Notes(options, plan, summary, lasting)],
        };
    }

    private static (Measure Running, Measure Outcome) Survey(SqliteConnection database, PanelOptions options)
    {
        HealthTables.Require(database);
        string? existing = database.ExecuteScalar<string>(
            "SELECT sql FROM sqlite_schema WHERE name = @Name COLLATE NOCASE AND type <> 'trigger'",
            new { options.Name }
        );
        if (existing?.Contains(PanelSql.Mark, StringComparison.Ordinal) == false)
        {
            throw new DynRdException(
                $"The database already has {options.Name}, and dynrd panel did not make it. Choose another name, or drop it first."
            );
        }

        if (options.TreatmentCodes.Count > 0)
            CodeFilter.Require(database, "treatments", options.TreatmentCodes, "--treatment-code");
        return (
            Measure.Survey(database, "running", options.RunningCodes, options.RunningUnit, options),
            Measure.Survey(database, "outcome", options.OutcomeCodes, options.OutcomeUnit, options)
        );
    }

    private static PanelSummary Summarise(SqliteConnection database, PanelOptions options) =>
        database.QuerySingle<PanelSummary>(
            $"""
            SELECT count(*) AS units, sum(length) AS rows, max(length) AS periods, sum(length - eligible) AS ineligible,
                   coalesce(sum(last_outcome - first + 1 - outcomes), 0) AS gaps, coalesce(sum(complete), 0) AS complete,
                   sum(eligible = 0) AS neverEligible, coalesce(sum(first_eligible > first), 0) AS lateStarts, sum(treated) AS treated
            FROM (SELECT count(*) AS length, min(period) AS first, count(running) AS eligible, count(outcome) AS outcomes,
                         count(running + outcome) AS complete,
                         min(period) FILTER (WHERE running IS NOT NULL) AS first_eligible,
                         max(period) FILTER (WHERE outcome IS NOT NULL) AS last_outcome,
                         {(options.TreatmentCodes.Count > 0 ? "sum(treatment)" : "NULL")} AS treated
                  FROM {SqlText.Name(options.Name)} GROUP BY unit)
            """
        );

    private static IEnumerable<Note> Notes(PanelOptions options, PanelPlan plan, PanelSummary panel, long lasting)
    {
        if (plan.RunningRepeats + plan.OutcomeRepeats > 0)
        {
            yield return new(
                "repeats",
                $"{Wording.Count(plan.RunningRepeats, "period")} had several running readings and "
                    + $"{Wording.Count(plan.OutcomeRepeats)} had several outcomes; the {options.Pick.Name()} was used (--pick)."
            );
        }

        if (plan.EarlyPeriods > 0)
        {
            yield return new(
                "early-readings",
                "Readings waver around the starts of periods, so those that came seconds early count in the period "
                    + $"that was about to start: {Wording.Count(plan.EarlyPeriods)}."
            );
        }

        if (options.OutcomeLead == 0)
        {
            yield return new(
                "same-period",
                "Each outcome is from the same period as its running value. If it was measured before the "
                    + "decision, as at one check-up, pass --outcome-lead 1."
            );
        }

        if (panel.NeverEligible + panel.LateStarts > 0)
        {
            yield return new(
                "ineligible-start",
                $"Units with no running value: {Wording.Count(panel.NeverEligible)}; "
                    + $"with none in their first period: "
                    + $"{Wording.Count(panel.LateStarts)} more. --start running begins each trajectory at its first running value."
            );
        }

        if (plan.TreatedPeriods > panel.Treated)
        {
            yield return new(
                "treatments-outside",
                $"Treatments in {Wording.Count(plan.TreatedPeriods - panel.Treated.Value, "period")} "
                    + $"outside their patients' trajectories were left out."
            );
        }

        if (lasting > 0)
        {
            yield return new(
                "lasting-treatments",
                $"{Wording.Count(lasting, "treatment")} lasted through later periods; each counts only where it starts."
            );
        }

        if (panel.Gaps > 0)
        {
            yield return new(
                "gaps",
                $"The outcome has {Wording.Count(panel.Gaps, "gap")}: dynrd estimate will need --gaps zero, carry or truncate."
            );
        }
    }
}
