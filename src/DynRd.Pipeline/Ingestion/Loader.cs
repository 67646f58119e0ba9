using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Tables;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Ingestion;

/// <summary>What <c>dynrd load</c> does: it fills a plain table, or the tables of a health extract.</summary>
internal static class Loader
{
    /// <summary>Loads all of the files or none, in one transaction or in a savepoint of the caller's.</summary>
    public static LoadResult Load(SqliteConnection db, LoadRequest request, Terminal terminal)
    {
        bool asksForTable = request.Table is not null || request.Key.Count > 0;
        if (asksForTable && request.As is not null)
        {
            throw new OptionsException(
                $"{Option("as")} fills the tables readings and treatments, and knows their keys. Leave out "
                    + $"{Option("table")} and {Option("key")}, or {Option("as")}."
            );
        }

        if (asksForTable)
            return LoadTable(db, request, terminal);
        if (request.As is not null || Extract.IsAt(request.Paths, db, request.Options, terminal))
            return LoadExtract(db, request, terminal);
        return LoadTable(db, request, terminal);
    }

    private static LoadResult LoadExtract(SqliteConnection db, LoadRequest request, Terminal terminal)
    {
        using var extract = new Extract(request.As, request.Options, terminal);
        extract.Open(request.Paths, db.DataSource);
        HealthLoad load = Atomically(db, terminal, () => new ExtractUpdate(db, extract, terminal).Run());
        return new LoadResult(HealthTables.LedgerName, load.FilesRead, load.FilesAlreadyLoaded, load.Notes)
        {
            Extract = load,
        };
    }

    private static LoadResult LoadTable(SqliteConnection db, LoadRequest request, Terminal terminal)
    {
        if (request.Table is null && request.Paths.Any(Directory.Exists))
            throw NeedsTableName();
        var folderNotes = new List<Note>();
        var files = new List<InputFile>();
        try
        {
            foreach (string path in FilesOf(request.Paths, folderNotes))
                files.Add(InputFile.Open(path, terminal));
            if (request is { Table: null, Key: [] })
                folderNotes.AddRange(Extract.NotesOnPlainTable(files, request.Options));
            string name = request.Table ?? NameAfterFile(request.Paths) ?? throw NeedsTableName();
            return Atomically(db, terminal, () => UpdateTable(name));
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }

        LoadResult UpdateTable(string name)
        {
            var table = new ManagedTable(db, name);
            var update = new TableUpdate(db, table, request.Options, terminal);
            update.Run(files, request.Key);
            int skipped = files.Count - update.FilesLoaded;
            return new LoadResult(name, update.FilesLoaded, skipped, [.. folderNotes, .. update.Notes])
            {
                Counts = update.Counts,
                Rows = table.CountRows(),
            };
        }
    }

    private static T Atomically<T>(SqliteConnection db, Terminal terminal, Func<T> change)
    {
        using var work = new AllOrNothing(db, terminal.Cancellation);
        T result;
        using (Connection.Of(db).InterruptOn(terminal.Cancellation))
            result = change();
        terminal.Cancellation.ThrowIfCancellationRequested();
        work.Commit();
        return result;
    }

    /// <summary>The files that were named, and the tables at the top of each folder that was.</summary>
    private static List<string> FilesOf(IReadOnlyList<string> paths, List<Note> notes)
    {
        if (paths.Count == 0)
            throw new DynRdException("There is no file to load. Check the path.");
        var files = new List<string>();
        foreach (string path in paths)
            files.AddRange(Directory.Exists(path) ? TablesIn(path, notes) : [path]);
        return [.. files.DistinctBy(Path.GetFullPath)];
    }

    private static string[] TablesIn(string folder, List<Note> notes)
    {
        string[] files = [.. Folder.Files(folder)];
        string[] tables = Array.FindAll(files, FileFormats.HasKnownExtension);
        if (tables.Length == 0)
            throw new DynRdException($"The folder {folder} holds no {FileFormats.Titles} file.");

        string[] others =
        [
            .. files.Except(tables).Select(file => Path.GetFileName(file)),
            .. Folder.Subfolders(folder).Select(below => Path.GetFileName(below) + Path.DirectorySeparatorChar),
        ];
        if (others.Length > 0)
            notes.Add(LoadNotes.OtherFiles(folder, ColumnNames.List(others)));
        return tables;
    }

    /// <summary>"visits" for visits.csv.gz; null unless there is one file, and it is named like a table.</summary>
    private static string? NameAfterFile(IReadOnlyList<string> paths)
    {
        if (paths is not [string path] || !File.Exists(path) || !FileFormats.HasKnownExtension(path))
            return null;
        string stem = Path.GetFileName(path).Split('.')[0];
        return stem == "" ? null : stem;
    }

    private static OptionsException NeedsTableName() =>
        new(
            $"This is no health extract that DynRd recognises. Name the table to fill with {Option("table")}, or the "
                + $"extract's format with {Option("as")}."
        );
}
