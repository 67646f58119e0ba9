using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Panels;

/// <summary>
/// Makes a table (unit, period, running, outcome, and what the options add) from the records of a health extract.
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
        PanelSources sources = FindSources(database, options);
        return (new PanelSql(sources).Script(), sources.Notes);
    }

    /// <summary>Makes or replaces the panel, all at once or not at all. It may be called in a transaction.</summary>
    /// <exception cref="DynRdException">The records cannot make this panel.</exception>
    public static PanelCounts Build(SqliteConnection database, PanelOptions options, CancellationToken cancellation)
    {
        var connection = Connection.Of(database);
        using var change = new AllOrNothing(database, cancellation);
        using Interruption interruption = connection.InterruptOn(cancellation);
        PanelSources sources = FindSources(database, options);
        var sql = new PanelSql(sources);

        cancellation.ThrowIfCancellationRequested();
        connection.Run(sql.FindSpans());
        PanelPlan plan = PanelPlan.Of(database, sources);
        RefuseIfNearlyEmpty(plan);
        PanelFlow flow = new FlowCounter(database, sources).Count();
        RefuseIfNobodyIsLeft(flow);

        cancellation.ThrowIfCancellationRequested();
        connection.Run(sql.FillTable());
        PanelCounts counts = PanelCounts.Of(database, options);
        RefuseIfNoRowIsComplete(counts);
        IReadOnlyList<Note> notes = new PanelReview(database, sources).Notes(plan, counts);
        connection.Run(sql.DropWorkTables());
        PanelStore.Save(database, PanelDescription.Of(database, sources, flow));

        cancellation.ThrowIfCancellationRequested();
        change.Commit();
        return counts with
        {
            Name = options.Name,
            Censored = sources.CensoredReadings,
            RunningUnit = sources.Running.Unit,
            OutcomeUnit = sources.Outcome?.Unit ?? "",
            Flow = flow,
            Notes = [.. sources.Notes, .. notes],
        };
    }

    private static PanelSources FindSources(SqliteConnection database, PanelOptions options)
    {
        HealthTables.Require(database);
        RefuseIfNameIsTaken(database, options.Name);
        return new PanelSources(database, options);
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

    private static void RefuseIfNobodyIsLeft(PanelFlow flow)
    {
        if (flow.Left > 0)
            return;
        IEnumerable<string> losses = flow
            .Steps.Where(step => step.Lost > 0)
            .Select(step => $"{step.Reason}, {Wording.Count(step.Lost)}");
        throw new DynRdException(
            $"None of the {Wording.Count(flow.Loaded, "patient")} loaded has an eligible row. They were lost to: "
                + $"{string.Join("; ", losses)}. Relax the criterion that is too strict."
        );
    }
}
