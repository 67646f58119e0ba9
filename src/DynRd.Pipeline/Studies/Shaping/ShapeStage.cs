using Dapper;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>
/// Runs the [[panel]] and [[sql]] steps, all or none, unless they and every table that they use are as the last run
/// left them. What they made then is dropped first, so they always start from the loaded tables, as in a new database.
/// </summary>
internal sealed class ShapeStage(SqliteConnection db, StudyLedger ledger, Study study, Terminal terminal)
{
    private const string StateName = "shape";

    /// <summary>Gives the notes that the report should carry.</summary>
    public IReadOnlyList<Note> Run() => [.. RunSteps(), .. PanelLeads.Notes(study)];

    private IReadOnlyList<Note> RunSteps()
    {
        ShapeState? earlier = ledger.Recall<ShapeState>(StateName);
        IReadOnlyList<SchemaObject> madeEarlier = earlier?.Made ?? [];
        if (study.Shapes.Count == 0 && madeEarlier.Count == 0)
            return [];

        using var work = new AllOrNothing(db, terminal.Cancellation);
        if (earlier?.Fingerprint is not null && earlier.Fingerprint == Fingerprint(earlier.Used))
        {
            terminal.Say("The panel and SQL steps are up to date.");
            return earlier.Notes;
        }

        Drop(madeEarlier);
        ShapeState state = Reshape();
        ledger.Remember(StateName, state);
        ledger.Count(stepsRun: study.Shapes.Count);
        terminal.Cancellation.ThrowIfCancellationRequested();
        work.Commit();
        return state.Notes;
    }

    // Something else may since have taken one of the names, so the definitions must match too.
    private void Drop(IReadOnlyList<SchemaObject> madeEarlier)
    {
        foreach (SchemaObject made in SchemaObject.ReadAll(db).Intersect(madeEarlier).Reverse())
            db.Execute($"DROP {made.Type} IF EXISTS main.{SqlText.Name(made.Name)}");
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
        RefuseLostTables(before, after);
        List<SchemaObject> made = FindMade(before, after);
        notes.AddRange(NoteLastingChanges(after.Except(made), watch));

        string[] used = FindUsed(made, watch);
        return new ShapeState(IsPredictable(after, watch) ? Fingerprint(used) : null, used, made, notes);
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

    // What the steps make will be dropped, so it must never be the only place where older rows live on.
    private void RefuseLostTables(List<SchemaObject> before, List<SchemaObject> after)
    {
        if (before.Find(old => old.IsTable() && !after.Exists(old.IsNamedLike)) is { } lost)
        {
            throw new DynRdException(
                $"The SQL steps of {Path.GetFileName(study.File)} drop or rename {lost.Name}, which they did not make, "
                    + $"so they could not run twice. None took effect. Do that once, with dynrd sql."
            );
        }
    }

    /// <summary>The objects to drop before the steps run again.</summary>
    private List<SchemaObject> FindMade(List<SchemaObject> before, List<SchemaObject> after)
    {
        string scripts = string.Join('\n', study.Shapes.OfType<SqlStep>().Select(step => step.Script.Text));
        HashSet<string> lasting = SqlPatterns.LastingTables(scripts);
        return after.FindAll(each => !before.Exists(each.IsNamedLike) && !lasting.Contains(each.Name));
    }

    private static IEnumerable<Note> NoteLastingChanges(IEnumerable<SchemaObject> kept, SqlWatch watch) =>
        from table in kept
        where table.IsTable() && watch.Changed.Contains(table.Name) && !watch.Dropped.Contains(table.Name)
        select StudyNotes.LastingChange(table.Name);

    private static string[] FindUsed(List<SchemaObject> made, SqlWatch watch)
    {
        IEnumerable<string> names = watch.Used.Union(made.Select(each => each.Name), StringComparer.OrdinalIgnoreCase);
        return [.. names.Where(name => !SchemaObject.IsInternal(name))];
    }

    /// <summary>Whether the same steps on the same rows would do the same again, and so can be skipped.</summary>
    private bool IsPredictable(List<SchemaObject> schema, SqlWatch watch)
    {
        IEnumerable<string> steps = study.Shapes.Select(step => step.Definition);
        IEnumerable<string> views = schema.Where(each => each.IsView()).Select(view => view.Sql);
        bool mayReadClock = steps.Concat(views).Any(SqlPatterns.MayReadClock);
        return !watch.IsUnpredictable && !mayReadClock && !SchemaObject.AnyTemporary(db);
    }

    private string Fingerprint(IReadOnlyList<string> used)
    {
        bool IsUsedTable(SchemaObject each) =>
            each.IsTable() && used.Contains(each.Name, StringComparer.OrdinalIgnoreCase);

        List<SchemaObject> schema = [.. SchemaObject.ReadAll(db).OrderBy(each => each.Name, StringComparer.Ordinal)];
        return BuildKey.Of([
            .. study.Shapes.Select(step => step.Definition),
            .. schema.Select(each => each.Sql),
            .. schema.Where(IsUsedTable).Select(HashRows),
        ]);
    }

    private string HashRows(SchemaObject table)
    {
        PanelInput rows = PanelInput.Query($"SELECT * FROM main.{SqlText.Name(table.Name)}");
        return RowsHash.Of(Connection.Of(db), rows, options: null, terminal.Cancellation);
    }
}
