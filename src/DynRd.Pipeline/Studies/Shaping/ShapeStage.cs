using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>
/// Runs the [[panel]] and [[sql]] steps, all or none, unless they and every table that they use are as the last run
/// left them. What they made then is dropped first, so they always start from the loaded tables, as in a new database.
/// </summary>
internal sealed class ShapeStage(StudyContext context)
{
    private readonly SqliteConnection db = context.Db;
    private readonly Study study = context.Study;
    private readonly Terminal terminal = context.Terminal;
    private readonly MadeObjects objects = new(context);
    private readonly ShapeInputs inputs = new(context.Db, context.Study, context.Terminal.Cancellation);

    /// <summary>Gives the notes that the report should carry.</summary>
    public IReadOnlyList<Note> Run()
    {
        ShapeState? state = RunSteps();

        // Panels of the same readings repeat each other's notes.
        IEnumerable<Note> ofSteps = (state?.Notes ?? [])
            .Where(note => note.Code != MeasureNotes.CutoffColumnKind.Code || !PanelLeads.CutoffsAreUsed(study))
            .DistinctBy(note => note.Message.For(Host.Study));
        return [.. objects.NoteBorrowed(state), .. ofSteps, .. PanelLeads.Notes(study)];
    }

    /// <summary>Null if the study has no such steps.</summary>
    private ShapeState? RunSteps()
    {
        ShapeState? earlier = context.Ledger.Recall<ShapeState>(ShapeState.Name);
        IReadOnlyList<SchemaObject> madeEarlier = earlier?.Made ?? [];
        if (study.Shapes.Count == 0 && madeEarlier.Count == 0)
            return null;

        using var work = new AllOrNothing(db, terminal.Cancellation);
        if (!context.Force && earlier is { Fingerprint: { } print } && print == inputs.Fingerprint(earlier.Used))
        {
            terminal.Say("The panel and SQL steps are up to date.");
            return earlier;
        }

        objects.Clear(madeEarlier);
        ShapeState state = Reshape();
        context.Ledger.Remember(ShapeState.Name, state);
        context.Ledger.Count(stepsRun: study.Shapes.Count);
        terminal.Cancellation.ThrowIfCancellationRequested();
        work.Commit();
        return state;
    }

    private ShapeState Reshape()
    {
        List<SchemaObject> before = SchemaObject.ReadAll(db);
        var notes = new List<Note>();
        var watch = new SqlWatch(db);
        using (watch)
        {
            foreach (ShapeStep step in study.Shapes)
                notes.AddRange(study.AtLine(step.Line, () => RunStep(step, watch)));
        }

        List<SchemaObject> after = SchemaObject.ReadAll(db);
        List<SchemaObject> made = objects.Find(before, after, watch);
        notes.AddRange(NoteLastingChanges(after.Except(made), watch));

        string[] used = inputs.Used(made, watch);
        return new ShapeState(inputs.ArePredictable(watch) ? inputs.Fingerprint(used) : null, used, made, notes);
    }

    private IReadOnlyList<Note> RunStep(ShapeStep step, SqlWatch watch)
    {
        if (step is PanelStep panel)
            return BuildPanel(panel.Options);
        new SqlStepRunner(Connection.Of(db), watch, terminal.Cancellation).Run((SqlStep)step);
        return [];
    }

    private IReadOnlyList<Note> BuildPanel(PanelOptions options)
    {
        Panels.PanelCounts panel = PanelBuilder.Build(db, options, terminal.Cancellation);
        string size = $"{Wording.Count(panel.Units, "unit")}, {Wording.Count(panel.Rows, "row")}";
        terminal.Say(Escape.Terminal($"Made {panel.Name}: {size}."));

        // An estimate says for itself what it did about gaps, and the notes on leads depend on the estimates.
        return [.. panel.Notes.Where(note => note.Code != "gaps" && !PanelNotes.IsAboutLead(note))];
    }

    private static IEnumerable<Note> NoteLastingChanges(IEnumerable<SchemaObject> kept, SqlWatch watch) =>
        from table in kept
        where table.IsTable() && watch.Changed.Contains(table.Name) && !watch.Dropped.Contains(table.Name)
        select StudyNotes.LastingChange(table.Name);
}
