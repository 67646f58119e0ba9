using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Studies.Loading;

/// <summary>
/// Sees that a table holds only the files that a study names, read as it says. Others are taken out where that loses
/// nothing, and otherwise stop the run.
/// </summary>
internal sealed class StrayFiles
{
    private readonly StudyContext context;
    private readonly LoadedFiles loaded;
    private readonly List<LoadScope> scopes;

    /// <summary>The paths that this study has loaded the table from, in any run.</summary>
    private readonly List<string> pathsSoFar;

    /// <summary>The steps of each other study that has loaded this table, and still does.</summary>
    private readonly Dictionary<string, List<LoadScope>> sharers = [];

    public StrayFiles(StudyContext context, LoadedFiles loaded, List<LoadScope> scopes)
    {
        this.context = context;
        this.loaded = loaded;
        this.scopes = scopes;
        ILookup<string, StoredState<LoadMemo>> memos = context
            .Ledger.RecallOfAll<LoadMemo>(LoadMemo.Prefix)
            .Where(memo => memo.State.IsOf(loaded.Ledger.Name))
            .ToLookup(memo => memo.Study);
        pathsSoFar = [.. memos[context.Study.Name].SelectMany(memo => memo.State.Paths)];
        foreach (IGrouping<string, StoredState<LoadMemo>> ofOne in memos.Where(each => each.Key != context.Study.Name))
        {
            if (ScopesOf(ofOne.Key, [.. ofOne.Select(memo => memo.Step)]) is [_, ..] steps)
                sharers[ofOne.Key] = steps;
        }
    }

    private string Table => Loader.Title(loaded.Ledger.Name);

    private string OwnPlace => loaded.Ledger.Name == HealthTables.LedgerName ? "database" : "table or database";

    public bool IsAnotherStudys(LoadEntry entry) => sharers.Values.Any(steps => AnyCovers(steps, entry));

    /// <summary>One study would take out the rows that the other counts on.</summary>
    public void RefuseOtherModes()
    {
        foreach ((string study, List<LoadScope> steps) in sharers)
        {
            if (!steps.Select(Mode).ToHashSet().SetEquals(scopes.Select(Mode)))
            {
                throw new DynRdException(
                    $"{study} loads {Table} too, in another {Option("mode")}. Nothing was loaded. Give both the same "
                        + $"[[load]], or each its own {OwnPlace}."
                );
            }
        }

        static LoadMode Mode(LoadScope scope) => scope.Step.Mode;
    }

    /// <summary>Call once the steps have run. Gives the notes that the report should carry.</summary>
    public List<Note> Settle()
    {
        List<LoadEntry> entries = loaded.Ledger.Entries();
        RefuseDisagreement(entries);

        List<LoadEntry> named = entries.FindAll(entry => scopes.Exists(scope => scope.Names(entry)));
        HashSet<FileContent> namedContents = [.. named.Select(entry => entry.File.Content)];
        List<LoadEntry> strays = [.. entries.Except(named).Where(entry => entry.File.Path is not null)];
        List<LoadEntry> withRows = strays.FindAll(entry =>
            !entry.IsPlaceholder && !namedContents.Contains(entry.File.Content)
        );
        RefuseLoss(withRows.FindAll(entry => !CanBeLoadedAgain(entry)));
        loaded.Unload(strays);

        var notes = new List<Note>();
        if (withRows.Count > 0)
            context.Terminal.Warn(DeliveryNotes.NoLongerNamed(Names(withRows)));
        if (entries.Exists(entry => entry.File.Path is null))
            notes.Add(DeliveryNotes.PipedRows(Table));
        if (named.FindAll(Loader.NeedsReadingAgain) is [_, ..] outdated)
            notes.Add(DeliveryNotes.NotReadAgain(Names(outdated)));
        return notes;
    }

    private static bool AnyCovers(List<LoadScope> steps, LoadEntry entry) => steps.Exists(step => step.Covers(entry));

    private List<LoadScope> ScopesOf(string name, string[] stateNames)
    {
        if (context.Others.Find(name) is not { } other)
            return [];
        bool Fills(LoadStep step) =>
            stateNames.Contains(StepLoader.StateName(step))
            || loaded.Ledger.Name.Equals(Loader.StatedDestination(step.Request), StringComparison.OrdinalIgnoreCase);

        return [.. other.Loads.Where(Fills).Select(step => new LoadScope(step, other.Folder, loaded.Ledger))];
    }

    private void RefuseDisagreement(List<LoadEntry> entries)
    {
        foreach ((string study, List<LoadScope> steps) in sharers)
        {
            if (entries.FindAll(entry => AnyCovers(steps, entry) != AnyCovers(scopes, entry)) is [_, ..] disputed)
            {
                throw new DynRdException(
                    $"{study} loads {Table} too, and each study would count the other's rows: only one names "
                        + $"{Names(disputed)}. Nothing was loaded. Give both the same [[load]], or each its own "
                        + $"{OwnPlace}."
                );
            }
        }
    }

    private bool CanBeLoadedAgain(LoadEntry entry) =>
        pathsSoFar.Exists(path => scopes[0].IsAt(path, entry.File)) && loaded.Ledger.IsInPlace(entry, context.Terminal);

    private void RefuseLoss(List<LoadEntry> strays)
    {
        if (strays.FindAll(entry => AnyCovers(scopes, entry)) is [_, ..] readOtherwise)
        {
            throw new DynRdException(
                $"The rows in {Table} from {Names(readOtherwise)} were read with other options, and cannot be read "
                    + $"again from there. Nothing was loaded. Put those files back for one run, name them in a "
                    + $"[[load]] that has their options, or take their rows out with dynrd unload."
            );
        }

        if (strays.Count > 0)
        {
            throw new DynRdException(
                $"There are rows in {Table} from files that the study does not name: {Names(strays)}. Nothing was "
                    + $"loaded. For them to count, add their paths to {Option("files")}, even if they have left. "
                    + $"Otherwise take their rows out with dynrd unload."
            );
        }
    }

    private string Names(List<LoadEntry> entries)
    {
        string FromStudy(LoadEntry entry) =>
            loaded.Ledger.FullPathOf(entry.File) is { } path
                ? Path.GetRelativePath(context.Study.Folder, path)
                : entry.File.Name;

        return ColumnNames.List([.. entries.Select(FromStudy).Distinct()]);
    }
}
