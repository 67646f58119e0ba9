using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Panels;

/// <summary>
/// Makes a table (unit, period, running, outcome and perhaps treatment) from <c>readings</c> and <c>treatments</c>.
/// </summary>
internal static class PanelBuilder
{
    // A panel past both limits is nearly all empty rows, as a mistyped year or too short a period would make it.
    private const long RowsAlwaysAllowed = 5_000_000;
    private const long MostRowsPerReading = 100;

    /// <summary>The SQL that <see cref="Build"/> would run, and its notes on units and censoring.</summary>
    public static (string Script, IReadOnlyList<Note> Notes) Script(
        SqliteConnection database,
        PanelOptions options,
        CancellationToken cancellation
    )
    {
        using Interruption interruption = Connection.Of(database).InterruptOn(cancellation);
        (Measure running, Measure outcome, CodeMatch? treatment) = FindMeasures(database, options);
        return (
            new PanelSql(options, running, outcome, treatment?.Sql("treatments") ?? "0").Script(),
            [.. running.Notes, .. outcome.Notes, .. treatment?.Notes ?? []]
        );
    }

    /// <summary>Makes or replaces the panel, all at once or not at all. It may be called in a transaction.</summary>
    /// <exception cref="DynRdException">The readings cannot make this panel.</exception>
    public static PanelCounts Build(SqliteConnection database, PanelOptions options, CancellationToken cancellation)
    {
        var connection = Connection.Of(database);
        using var change = new AllOrNothing(database, cancellation);
        using Interruption interruption = connection.InterruptOn(cancellation);
        (Measure running, Measure outcome, CodeMatch? treatment) = FindMeasures(database, options);
        var sql = new PanelSql(options, running, outcome, treatment?.Sql("treatments") ?? "0");

        cancellation.ThrowIfCancellationRequested();
        PanelPlan plan = database.QuerySingle<PanelPlan>(sql.Plan());
        RefuseIfNearlyEmpty(plan);

        cancellation.ThrowIfCancellationRequested();
        connection.Run(sql.Script());
        PanelCounts counts = database.QuerySingle<PanelCounts>(sql.Counts());
        RefuseIfNoRowIsComplete(counts);
        bool treatmentsCanLast = options.HasTreatment && !options.IsByVisit;
        long lastingTreatments = treatmentsCanLast ? database.ExecuteScalar<long>(sql.LastingTreatments()) : 0;

        cancellation.ThrowIfCancellationRequested();
        change.Commit();
        return counts with
        {
            Name = options.Name,
            Censored = running.CensoredReadings + (outcome.HasSameReadingsAs(running) ? 0 : outcome.CensoredReadings),
            RunningUnit = running.Unit,
            OutcomeUnit = outcome.Unit,
            Notes =
            [
                .. running.Notes,
                .. outcome.Notes,
                .. treatment?.Notes ?? [],
                .. ShapeNotes(options, plan, counts, lastingTreatments),
            ],
        };
    }

    private static (Measure Running, Measure Outcome, CodeMatch? Treatment) FindMeasures(
        SqliteConnection database,
        PanelOptions options
    )
    {
        HealthTables.Require(database);
        RefuseIfNameIsTaken(database, options.Name);
        var codes = new CodeFinder(database);
        CodeMatch? treatment = options.HasTreatment
            ? codes.RequireEach(options.TreatmentCodes, "treatment_code", "treatments")
            : null;
        return (
            MeasureBuilder.Running(database, codes, options),
            MeasureBuilder.Outcome(database, codes, options),
            treatment
        );
    }

    private static void RefuseIfNameIsTaken(SqliteConnection database, string name)
    {
        string? definition = database.DefinitionOf(name);
        if (definition is null || definition.Contains(PanelSql.Mark, StringComparison.Ordinal))
            return;

        Message maker = InStudy("a [[panel]] step", "dynrd panel");
        throw new DynRdException(
            $"The database already has {name}, and {maker} did not make it. Choose another name, or drop it first."
        );
    }

    private static void RefuseIfNearlyEmpty(PanelPlan plan)
    {
        if (plan.Rows <= Math.Max(RowsAlwaysAllowed, MostRowsPerReading * plan.Readings))
            return;
        throw new DynRdException(
            $"The panel would have {Wording.Count(plan.Rows)} rows for {Wording.Count(plan.Readings, "reading")}, "
                + $"nearly all of them empty. Choose a longer {Option("every")}, or look for a mistyped year in "
                + $"readings.time."
        );
    }

    private static void RefuseIfNoRowIsComplete(PanelCounts panel)
    {
        if (panel.Complete > 0)
            return;
        throw new DynRdException(
            $"No period has both a running value and an outcome. Check that the two codes are recorded for the same "
                + $"patients, and try a longer {Option("every")} or a smaller {Option("outcome_lead")}."
        );
    }

    private static IEnumerable<Note> ShapeNotes(
        PanelOptions options,
        PanelPlan plan,
        PanelCounts panel,
        long lastingTreatments
    )
    {
        if (plan.RunningRepeats + plan.OutcomeRepeats > 0)
            yield return PanelNotes.Repeats(plan.RunningRepeats, plan.OutcomeRepeats, options.Pick.Name());
        if (plan.EarlyPeriods > 0)
            yield return PanelNotes.EarlyReadings(plan.EarlyPeriods);
        if (options.OutcomeLead == 0)
            yield return PanelNotes.SamePeriod();
        if (options.HidesLead)
            yield return PanelNotes.HiddenLead(options.OutcomeLead);
        if (panel.NeverEligible + panel.LateStarts > 0)
            yield return PanelNotes.IneligibleStart(panel.NeverEligible, panel.LateStarts);
        if (panel.Treated is { } treatedRows && plan.TreatedPeriods > treatedRows)
            yield return PanelNotes.TreatmentsOutside(plan.TreatedPeriods - treatedRows);
        if (lastingTreatments > 0)
            yield return PanelNotes.LastingTreatments(lastingTreatments);
        if (panel.Gaps > 0)
            yield return PanelNotes.OutcomeGaps(panel.Gaps);
    }
}
