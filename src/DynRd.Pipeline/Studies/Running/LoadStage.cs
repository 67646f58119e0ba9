using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>Runs one [[load]].</summary>
internal sealed class LoadStage(
    SqliteConnection db,
    StudyLedger ledger,
    LoadStep step,
    string folder,
    Terminal terminal
)
{
    private readonly Connection connection = Connection.Of(db);

    /// <summary>Loads what is new, and gives the notes that the report should carry.</summary>
    public List<Note> Run()
    {
        string name = $"load {step.Request.Table} {step.Request.Options.Sheet} {string.Join(' ', step.Request.Paths)}";
        Memo? earlier = ledger.Recall<Memo>(name);
        var inbox = Inbox.Settled(step, folder, terminal);
        if (inbox.Unmatched.Count > 0 && earlier is null && (inbox.Paths.Count > 0 || !WasLoaded()))
        {
            throw new DynRdException(
                $"There is no file at {inbox.Unmatched[0]}. Check the path, which is relative to {folder}."
            );
        }

        foreach (string pattern in inbox.Unmatched)
        {
            terminal.Warn(
                new("no-files", $"There is no file at {pattern} now. The rows that were loaded earlier are kept.")
            );
        }

        if (inbox.Paths.Count == 0)
            return [.. earlier?.Notes ?? [], .. Rejected(earlier?.Table)];

        ILookup<bool, string> endings = inbox.ByFinalNewline(terminal);
        bool newlines = earlier?.Newlines == true || endings.Contains(true);
        Note[] doubts =
            step.FinalNewline == false ? [] : [.. endings[false].Select(path => Unfinished(path, newlines))];

        using var work = new AllOrNothing(db, terminal.Cancellation);
        LoadResult result = Loader.Load(db, step.Request with { Paths = inbox.Paths }, terminal);
        inbox.RefuseIfChanged();
        bool changed = result.FilesLoaded > 0 || result.Counts.Removed > 0 || result.Extract?.Changed == true;
        IReadOnlyList<Note> notes = changed || earlier is null ? [.. result.Warnings.Select(Relative)] : earlier.Notes;
        var memo = new Memo(result.Extract is null ? result.Table : HealthTables.Ledger, newlines, notes);
        ledger.Remember(name, memo);
        ledger.Count(filesLoaded: result.FilesLoaded);
        work.Commit();

        foreach (string line in result.Extract?.Summary() ?? [Summary(result)])
            terminal.Say(Escape.Terminal(line));
        return [.. notes, .. doubts, .. Rejected(memo.Table)];
    }

    private static string Summary(LoadResult result) =>
        $"Loaded {Wording.Count(result.FilesLoaded, "new or changed file")} "
        + $"of {Wording.Count(result.FilesLoaded + result.FilesSkipped)}; {result.Table} has {Wording.Count(result.Rows, "row")}.";

    // A report is passed around, and has no need of this machine's folders.
    private Note Relative(Note note) =>
        Path.EndsInDirectorySeparator(folder)
            ? note
            : note with
            {
                Message = note.Message.Select(text =>
                    text.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
                ),
            };

    private bool WasLoaded() =>
        connection.Number("SELECT 1 FROM dynrd_loads WHERE table_name = ?1", step.Request.Table ?? HealthTables.Ledger)
        == 1;

    // A file that is cut inside its last cell still parses, with 12 for 123.4. Only the missing line end gives it away.
    private Note Unfinished(string path, bool othersEndInNewlines)
    {
        const string Remedy = "If it is complete, end its last line, or set final_newline = false in its [[load]].";
        using var file = InputFile.Open(path, terminal);
        bool known = connection.Number("SELECT 1 FROM dynrd_loads WHERE sha256 = ?1", file.Hash) == 1;
        return step.FinalNewline == true || (othersEndInNewlines && !known)
            ? throw new DynRdException(
                $"{path} stops in the middle of a line, so it may be cut short, and nothing was loaded. {Remedy}"
            )
            : Relative(
                new("no-final-newline", $"{path} stops in the middle of a line, so it may be cut short. {Remedy}")
            );
    }

    private IEnumerable<Note> Rejected(string? table) =>
        connection.Number("SELECT count(*) FROM dynrd_rejects WHERE table_name = ?1", table) is > 0 and long rows
            ?
            [
                new(
                    "rejected-rows",
                    $"Bad rows of {string.Join(", ", step.Request.Paths)} that are set aside in dynrd_rejects: {Wording.Count(rows)}."
                ),
            ]
            : [];

    /// <param name="Table">As dynrd_loads names it.</param>
    /// <param name="Newlines">Whether any file has ended in a line end.</param>
    /// <param name="Notes">Those of the latest load that changed anything.</param>
    private sealed record Memo(string Table, bool Newlines, IReadOnlyList<Note> Notes);
}
