using System.IO.Enumeration;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>Paths in which <c>*</c> and <c>?</c> stand for parts of a name, and <c>**</c> for any depth of folders.</summary>
internal static class Wildcards
{
    private const int DeepestFolder = 8;

    private static readonly string[] Unfinished = [".tmp", ".part", ".partial", ".filepart", ".crdownload"];

    public static bool AreIn(string path) => path.AsSpan().ContainsAny('*', '?');

    /// <summary>What exists of a path or pattern, in an order that is the same on every system. A pattern matches only files.</summary>
    public static IEnumerable<string> Match(string pattern, string folder)
    {
        if (!AreIn(pattern))
            return Path.GetFullPath(pattern, folder) is var path && Path.Exists(path) ? [path] : [];
        string root = Path.GetPathRoot(pattern) ?? "";
        string[] parts = pattern[root.Length..]
            .Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        return Walk(root == "" ? folder : root, parts, 0)
            .Select(Path.GetFullPath)
            .Distinct()
            .Order(StringComparer.Ordinal);
    }

    /// <summary>The files in and under a folder.</summary>
    public static IEnumerable<string> Under(string folder) => Match("**", folder);

    private static IEnumerable<string> Walk(string at, string[] parts, int depth) =>
        parts switch
        {
            [] => File.Exists(at) ? [at] : [],
            _ when !Directory.Exists(at) => [],
            ["**"] => Walk(at, ["**", "*"], depth),
            ["**", .. var rest] => Walk(at, rest, depth)
                .Concat(
                    depth == DeepestFolder ? [] : Entries(at, "*").SelectMany(entry => Walk(entry, parts, depth + 1))
                ),
            [var part, .. var rest] => (AreIn(part) ? Entries(at, part) : [Path.Combine(at, part)]).SelectMany(entry =>
                Walk(entry, rest, depth)
            ),
        };

    // Programs that copy a file give it a hidden or marked name until it is whole, and ~$visits.xlsx is Excel's lock.
    private static IEnumerable<string> Entries(string folder, string part) =>
        Directory
            .EnumerateFileSystemEntries(folder)
            .Where(path =>
                Path.GetFileName(path) is not (['.', ..] or ['~', '$', ..])
                && !Unfinished.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
                && FileSystemName.MatchesSimpleExpression(part, Path.GetFileName(path), ignoreCase: true)
            );
}
