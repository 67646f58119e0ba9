using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>A file that the user named, or that lies in a folder that they named.</summary>
internal sealed record FoundFile(string Path, bool WasNamed)
{
    private static readonly string[] Text = [".csv", ".tsv", ".txt", ".json", ".ndjson", ".jsonl"];

    // A backup or half a download would pass for data, and closing a database's file drops this process's locks on it.
    private static readonly string[] NeverOpened =
    [
        "~",
        ".bak",
        ".old",
        ".orig",
        ".tmp",
        ".part",
        ".partial",
        ".filepart",
        ".crdownload",
        ".db",
        ".sqlite",
        ".sqlite3",
        "-wal",
        "-shm",
        ".lock",
    ];

    /// <summary>Whether it is meant to be read, so that damage in it must be reported.</summary>
    public bool IsExpected => WasNamed || EndsIn(Text);

    public bool MayBeRead => IsExpected || (!EndsIn(NeverOpened) && HasContent(Path));

    /// <summary>Each path itself, or the files in and under it but for the database's own, in an order that is the same on every system.</summary>
    public static IEnumerable<FoundFile> Under(IReadOnlyList<string> paths, string database) =>
        paths.SelectMany(path =>
            !Directory.Exists(path)
                ? [new FoundFile(path, WasNamed: true)]
                : Directory
                    .EnumerateFiles(
                        path,
                        "*",
                        new EnumerationOptions
                        {
                            RecurseSubdirectories = true,
                            MaxRecursionDepth = 8,
                            IgnoreInaccessible = false,
                        }
                    )
                    .Where(file => !IsPartOf(database, System.IO.Path.GetFullPath(file)))
                    .Order(StringComparer.Ordinal)
                    .Select(file => new FoundFile(file, WasNamed: false))
        );

    // A pipe reports no length, and looking at it would use it up.
    public static bool HasContent(string path) =>
        File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: true, Length: > 0 };

    public ExtractFile Recognise(InputFile input, ReadOptions options)
    {
        try
        {
            return IsExpected || FileFormats.Of(input, options).IsText
                ? ExtractFile.Recognise(input, options)
                : new(input, null);
        }
        catch (DynRdException) when (!IsExpected)
        {
            return new(input, null);
        }
    }

    private static bool IsPartOf(string database, string file) =>
        file.StartsWith(database, StringComparison.Ordinal)
        && file[database.Length..] is "" or "-wal" or "-shm" or "-journal";

    private bool EndsIn(string[] endings) =>
        Array.Exists(endings, ending =>
            ExtractFile.WithoutGzip(Path).EndsWith(ending, StringComparison.OrdinalIgnoreCase)
        );
}
