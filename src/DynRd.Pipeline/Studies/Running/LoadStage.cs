using Dapper;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>Runs one [[load]], whose paths are relative to <paramref name="folder"/>.</summary>
internal sealed class LoadStage(
    SqliteConnection db,
    StudyLedger ledger,
    LoadStep step,
    string folder,
    Terminal terminal
)
{
    private readonly LoadRequest request = step.Request;

    /// <summary>What its memo is stored under.</summary>
    private string StepName => $"load {request.Table} {request.Options.Sheet} {string.Join(' ', request.Paths)}";

    /// <summary>Loads what is new, and gives the notes that the report should carry.</summary>
    public List<Note> Run()
    {
        Memo? earlier = ledger.Recall<Memo>(StepName);
        var inbox = Inbox.Settled(step, folder, terminal);
        if (earlier is null)
            RefuseWrongPath(inbox);
        foreach (string pattern in inbox.Unmatched)
            terminal.Warn(LoadNotes.NoFiles(pattern));
        if (inbox.Paths.Count == 0)
            return earlier is null ? [] : [.. earlier.Notes, .. RejectedSoFar(earlier.Table)];

        List<string> delimited = inbox.DelimitedFiles(terminal);
        List<string> unended = delimited.FindAll(path => !Inbox.EndsInNewline(path));
        bool newlinesSeen = earlier is { Newlines: true } || unended.Count < delimited.Count;
        List<Note> doubts = step.FinalNewline == false ? [] : unended.ConvertAll(path => Doubt(path, newlinesSeen));

        Memo memo = Load(inbox, earlier, newlinesSeen);
        return [.. memo.Notes, .. doubts, .. RejectedSoFar(memo.Table)];
    }

    /// <summary>
    /// On a step's first run, a path without a file is a mistake, unless all its files were loaded and archived before.
    /// </summary>
    private void RefuseWrongPath(Inbox inbox)
    {
        if (inbox.Unmatched is not [string path, ..])
            return;
        var files = new LoadLedger(db, request.Table ?? HealthTables.LedgerName);
        if (inbox.Paths.Count > 0 || files.Entries().Count == 0)
            throw new DynRdException($"There is no file at {path}. Check the path, which is relative to {folder}.");
    }

    /// <summary>
    /// A file that is cut inside its last cell still parses, with 12 for 123.4. Only the missing line end gives it
    /// away, and that stops the run where line ends are promised, or where other files had them and this one is new.
    /// </summary>
    private Note Doubt(string path, bool newlinesSeen)
    {
        using var file = InputFile.Open(path, terminal);
        if (step.FinalNewline == true || (newlinesSeen && !LoadLedger.HasLoaded(db, file.Hash)))
        {
            throw new DynRdException(
                $"{path} stops in the middle of a line, so it may be cut short, and nothing was loaded. "
                    + $"{LoadNotes.FinalNewlineRemedy}"
            );
        }

        return WithoutFolder(LoadNotes.NoFinalNewline(path));
    }

    private Memo Load(Inbox inbox, Memo? earlier, bool newlinesSeen)
    {
        using var work = new AllOrNothing(db, terminal.Cancellation);
        LoadResult result = Loader.Load(db, request with { Paths = inbox.Paths }, terminal);
        inbox.RefuseIfChanged();

        IReadOnlyList<Note> notes =
            result.Changed || earlier is null ? [.. result.Notes.Select(WithoutFolder)] : earlier.Notes;
        var memo = new Memo(result.Table, newlinesSeen, notes);
        ledger.Remember(StepName, memo);
        ledger.Count(filesLoaded: result.FilesLoaded);
        work.Commit();

        foreach (string line in result.Extract?.Summary() ?? [TableSummary(result)])
            terminal.Say(Escape.Terminal(line));
        return memo;
    }

    private static string TableSummary(LoadResult result) =>
        $"Loaded {Wording.Count(result.FilesLoaded, "new or changed file")} of "
        + $"{Wording.Count(result.FilesLoaded + result.FilesSkipped)}; {result.Table} has "
        + $"{Wording.Count(result.Rows, "row")}.";

    // A report is passed around, and has no need of this machine's folders.
    private Note WithoutFolder(Note note)
    {
        bool isRoot = Path.EndsInDirectorySeparator(folder);
        if (isRoot)
            return note;
        string prefix = folder + Path.DirectorySeparatorChar;
        return note with { Message = note.Message.Select(text => text.Replace(prefix, "", StringComparison.Ordinal)) };
    }

    private IEnumerable<Note> RejectedSoFar(string table)
    {
        long rows = db.ExecuteScalar<long>(
            "SELECT count(*) FROM dynrd_rejects WHERE table_name = @table",
            new { table }
        );
        return rows == 0 ? [] : [LoadNotes.RejectedRowsInAll(string.Join(", ", request.Paths), rows)];
    }

    /// <summary>What one run of the step leaves for the next. Databases hold it under these names.</summary>
    /// <param name="Table">As the ledger of files names it.</param>
    /// <param name="Newlines">Whether any file has ended in a line end.</param>
    /// <param name="Notes">Those of the latest load that changed anything.</param>
    private sealed record Memo(string Table, bool Newlines, IReadOnlyList<Note> Notes);
}
