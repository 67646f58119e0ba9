using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>A file that the user named, or that lies in a folder that they named.</summary>
internal sealed record FoundFile(string Path, bool WasNamed)
{
    private static readonly string[] DataEndings = [".parquet", ".csv", ".tsv", ".txt", ".json", ".ndjson", ".jsonl"];

    /// <summary>A backup would pass for data.</summary>
    private static readonly string[] BackupEndings = ["~", ".bak", ".old", ".orig"];

    /// <summary>Closing one of a database's files drops this process's locks on it.</summary>
    private static readonly string[] DatabaseEndings = [".db", ".sqlite", ".sqlite3", "-wal", "-shm", ".lock"];

    /// <summary>Whether it is meant to be read, so that damage in it must be reported.</summary>
    public bool IsExpected => WasNamed || EndsIn(DataEndings);

    public bool MayBeOpened => IsExpected || (!IsNeverData && Disk.HasContent(Path));

    private bool IsNeverData =>
        EndsIn(BackupEndings) || EndsIn(DatabaseEndings) || Folder.IsUnfinished(FileVisit.WithoutGzip(Path));

    /// <summary>Each path itself, or the files in and under it, but for those of the database being filled.</summary>
    public static IEnumerable<FoundFile> Under(IReadOnlyList<string> paths, string database)
    {
        string[] databaseFiles = [database, $"{database}-wal", $"{database}-shm", $"{database}-journal"];
        IEnumerable<FoundFile> Within(string folder) =>
            Folder
                .FilesUnder(folder)
                .Where(file => !databaseFiles.Contains(System.IO.Path.GetFullPath(file)))
                .Select(file => new FoundFile(file, WasNamed: false));

        return paths.SelectMany(path => Directory.Exists(path) ? Within(path) : [new FoundFile(path, WasNamed: true)]);
    }

    /// <summary>Null if it is no part of an extract.</summary>
    public ExtractFile? Recognise(InputFile input, ReadOptions options)
    {
        if (IsExpected)
            return ExtractFile.Recognise(input, options);
        try
        {
            // This refuses a file of a foreign kind, such as a PDF.
            FileFormats.Of(input, options);
            return ExtractFile.Recognise(input, options);
        }
        catch (DynRdException)
        {
            return null;
        }
    }

    private bool EndsIn(string[] endings) =>
        endings.Any(ending => FileVisit.WithoutGzip(Path).EndsWith(ending, StringComparison.OrdinalIgnoreCase));
}
