using Dapper;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Studies.Loading;

/// <summary>
/// Runs all the [[load]] steps of one table, or of the health extracts, as one transaction. Afterwards the table holds
/// only files that those steps name.
/// </summary>
internal sealed class TableLoad
{
    private readonly StudyContext context;
    private readonly LoadedFiles loaded;
    private readonly List<LoadScope> scopes;
    private readonly StrayFiles strays;

    public TableLoad(StudyContext context, string table, IEnumerable<LoadStep> steps)
    {
        this.context = context;
        loaded = Loader.FilesIn(context.Db, table, context.Terminal.Cancellation);
        scopes = [.. steps.Select(step => new LoadScope(step, context.Study.Folder, loaded.Ledger))];
        strays = new StrayFiles(context, loaded, scopes);
    }

    /// <summary>What the report should carry.</summary>
    public List<Note> Notes { get; } = [];

    private int FirstLine => scopes[0].Step.Line;

    public Delivered Run()
    {
        List<Inbox> inboxes = scopes.ConvertAll(scope => AtLine(scope, () => Inbox.Settled(scope.Step, context)));
        var summary = new List<string>();
        Delivered delivered = AllOrNothing.Do(context.Db, () => Load(inboxes, summary), context.Terminal.Cancellation);
        foreach (string line in summary)
            context.Terminal.Say(Escape.Terminal(line));
        return delivered;
    }

    private T AtLine<T>(LoadScope scope, Func<T> work) => context.Study.AtLine(scope.Step.Line, work);

    private Delivered Load(List<Inbox> inboxes, List<string> summary)
    {
        var freshness = new Freshness(context, loaded, scopes);
        context.Study.AtLine(FirstLine, strays.RefuseOtherModes);
        var ranking = new Ranking(loaded, scopes, context.Terminal);
        ranking.FollowMovesBetweenSteps(inboxes.SelectMany(inbox => inbox.Files()));
        List<StepLoader> loaders =
        [
            .. scopes.Zip(inboxes, (scope, inbox) => new StepLoader(context, scope, loaded, inbox)),
        ];
        foreach ((LoadScope scope, StepLoader loader) in scopes.Zip(loaders))
        {
            Notes.AddRange(AtLine(scope, () => loader.Run(KeyFor(scope.Step), PolicyFor(scope))));
            summary.AddRange(loader.Summary);
        }

        Notes.AddRange(context.Study.AtLine(FirstLine, strays.Settle));
        context.Study.AtLine(FirstLine, RefuseIfEmpty);
        ranking.Settle(mayFindOldFiles: loaders.Exists(loader => loader.StartsAnew));
        if (!Notes.Exists(DeliveryNotes.IsOutrankedRepeat))
            Notes.AddRange(ranking.Outranked());
        loaders.ForEach(loader => loader.Remember());
        Notes.AddRange(RejectedSoFar());
        return freshness.Measure();
    }

    private IReadOnlyList<string> KeyFor(LoadStep step) =>
        scopes.Select(scope => scope.Step).Prepend(step).FirstOrDefault(each => each.Request.Key.Count > 0)?.Request.Key
        ?? [];

    private LoadPolicy PolicyFor(LoadScope scope)
    {
        // What another step or study names is not this one's to take out.
        bool Replaces(LoadEntry entry)
        {
            if (scopes.Exists(other => other != scope && other.Covers(entry)))
                return scope.Names(entry);
            return scope.Covers(entry) || !strays.IsAnotherStudys(entry);
        }

        return new LoadPolicy
        {
            RemembersOptions = false,
            RereadsAll = context.Force,
            Replacement = scope.Step.Mode == LoadMode.Append ? null : new Replacement(Replaces, scope.Order),
        };
    }

    // A drive that is not mounted looks like an empty folder, and must not empty the table.
    private void RefuseIfEmpty()
    {
        if (loaded.Ledger.Entries().Count > 0 || !scopes.Exists(scope => scope.Step.Mode == LoadMode.Mirror))
            return;
        string paths = string.Join(", ", scopes.SelectMany(scope => scope.Step.Request.Paths));
        throw new DynRdException(
            $"There is no file at {paths} now, so under {Option("mode", "mirror")} there are no data. Nothing was "
                + $"changed. Check the delivery."
        );
    }

    private IEnumerable<Note> RejectedSoFar()
    {
        const string Sql = "SELECT count(*) FROM dynrd_rejects WHERE table_name = @Name";
        long rows = context.Db.ExecuteScalar<long>(Sql, new { loaded.Ledger.Name });
        string paths = string.Join(", ", scopes.SelectMany(scope => scope.Step.Request.Paths));
        return rows == 0 ? [] : [LoadNotes.RejectedRowsInAll(paths, rows)];
    }
}
