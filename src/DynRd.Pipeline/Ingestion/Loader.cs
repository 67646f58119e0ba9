using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Ingestion.Tables;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion;

/// <summary>What <c>dynrd load</c> does.</summary>
internal static class Loader
{
    /// <summary>Loads all of the files or none, in one transaction or in a savepoint of the caller's. The database must be migrated.</summary>
    public static LoadResult Load(SqliteConnection db, LoadRequest request, Terminal terminal)
    {
        if (request.As is not null && (request.Table is not null || request.Key.Count > 0))
        {
            throw new OptionsException(
                "--as fills the tables readings and treatments, and knows their keys. Leave out --table and --key, "
                    + "or --as."
            );
        }

        bool isExtract =
            request.As is not null
            || (
                request is { Table: null, Key.Count: 0 }
                && HealthLoader.Detect(db, request.Paths, request.Options, terminal) is not null
            );
        return isExtract ? LoadExtract(db, request, terminal) : LoadTable(db, request, terminal);
    }

    /// <summary>A hash of the files, options and key that make up a table; null unless it was loaded. It does not see changes made with SQL.</summary>
    public static string? DataVersion(SqliteConnection db, string table) =>
        ManagedTable.IsManaged(Connection.Of(db), table)
            ? new LoadLedger(db, table).Version(string.Join('\0', ManagedTable.KeyOf(Connection.Of(db), table)))
        : table is HealthTables.Readings or HealthTables.Treatments && Connection.Of(db).HasTable(table)
            ? new LoadLedger(db, HealthTables.Ledger).Version(table)
        : null;

    private static LoadResult LoadExtract(SqliteConnection db, LoadRequest request, Terminal terminal)
    {
        HealthLoad load = HealthLoader.Load(db, request.Paths, request.As, request.Options, terminal);
        var counts = new LoadCounts
        {
            Added = Math.Max(0, load.Readings + load.Treatments - load.Repeated - load.Replaced),
            Replaced = load.Replaced,
            Unchanged = load.Repeated,
            Rejected = load.Rejected,
        };
        long rows = Connection.Of(db).Number($"SELECT count(*) FROM {HealthTables.Readings}");
        return new(HealthTables.Readings, load.FilesRead, load.FilesAlreadyLoaded, counts, rows, load.Warnings)
        {
            Extract = load,
        };
    }

    private static LoadResult LoadTable(SqliteConnection db, LoadRequest request, Terminal terminal)
    {
        var warnings = new List<Note>();
        if (request.Table is null && request.Paths.Any(Directory.Exists))
            throw NeedsName();
        List<string> paths =
        [
            .. request.Paths.SelectMany(path => Directory.Exists(path) ? FilesIn(path, warnings) : [path]).Distinct(),
        ];
        if (paths.Count == 0)
            throw new DynRdException("There is no file to load. Check the path.");

        var files = new List<InputFile>();
        try
        {
            foreach (string path in paths)
                files.Add(InputFile.Open(path, terminal));
            string table = request.Table ?? NameAfter(request.Paths);
            using var work = new AllOrNothing(db, terminal.Cancellation);
            LoadResult result;
            using (Connection.Of(db).InterruptOn(terminal.Cancellation))
                result = new TableUpdate(db, table, request, warnings, terminal).Run(files);
            terminal.Cancellation.ThrowIfCancellationRequested();
            work.Commit();
            return result;
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private static string NameAfter(IReadOnlyList<string> paths) =>
        paths is [var path]
        && File.Exists(path)
        && FileFormats.HasKnownExtension(path)
        && Path.GetFileName(path).Split('.')[0] is { Length: > 0 } stem
            ? stem
            : throw NeedsName();

    private static OptionsException NeedsName() =>
        new(
            "This is no health extract that DynRd recognises. Name the table to fill with --table, or the extract's format with --as."
        );

    private static string[] FilesIn(string folder, List<Note> warnings)
    {
        // ~$visits.xlsx is the lock that Excel keeps beside an open workbook.
        ILookup<bool, string> files = Directory
            .EnumerateFiles(folder)
            .Where(path => Path.GetFileName(path) is not (['.', ..] or ['~', '$', ..]))
            .Order(StringComparer.Ordinal)
            .Concat(
                Directory
                    .EnumerateDirectories(folder)
                    .Where(path => !Path.GetFileName(path).StartsWith('.'))
                    .Select(path => path + Path.DirectorySeparatorChar)
            )
            .ToLookup(FileFormats.HasKnownExtension);
        if (files[false].Select(path => Path.GetRelativePath(folder, path)).ToArray() is [_, ..] others)
        {
            warnings.Add(
                new(
                    "other-files",
                    $"These in {folder} are not named like tables, and were not loaded: {ColumnNames.List(others)}."
                )
            );
        }

        return files.Contains(true)
            ? [.. files[true]]
            : throw new DynRdException($"The folder {folder} holds no {FileFormats.Titles} file.");
    }
}
