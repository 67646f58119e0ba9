using System.IO.Enumeration;

namespace DynRd.Pipeline.Ingestion.Folders;

/// <summary>Paths in which <c>*</c> and <c>?</c> stand for parts of a name, and <c>**</c> for any folders.</summary>
/// <remarks>
/// Microsoft.Extensions.FileSystemGlobbing would change what studies load. It takes <c>?</c> literally, matches
/// nothing for a full path, refuses <c>..</c> after a folder, matches hidden files, ignores case in the parts without
/// a wildcard, and follows a link that leads in a circle until the system stops it.
/// </remarks>
internal static class Wildcards
{
    private const string AnyFolders = "**";

    public static bool AreIn(string path) => path.AsSpan().ContainsAny('*', '?');

    /// <summary>
    /// What exists of a path or pattern, as full paths in a fixed order. A pattern matches only files, and a wildcard
    /// nothing that is hidden or unfinished.
    /// </summary>
    public static IEnumerable<string> Match(string pattern, string relativeTo)
    {
        if (!AreIn(pattern))
        {
            string path = Path.GetFullPath(pattern, relativeTo);
            return Path.Exists(path) ? [path] : [];
        }

        string root = Path.GetPathRoot(pattern) ?? "";
        IEnumerable<string> reached = [root == "" ? relativeTo : root];
        foreach (string part in Parts(pattern[root.Length..]))
            reached = reached.Where(Directory.Exists).SelectMany(folder => Follow(folder, part));
        return reached.Where(File.Exists).Select(Path.GetFullPath).Distinct().Order(StringComparer.Ordinal);
    }

    private static string[] Parts(string pattern)
    {
        string[] parts = pattern.Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        return parts is [.., AnyFolders] ? [.. parts, "*"] : parts;
    }

    /// <summary>Where one part of a pattern leads from a folder.</summary>
    private static IEnumerable<string> Follow(string folder, string part)
    {
        if (part == AnyFolders)
            return Folder.Tree(folder, enters: below => !Folder.IsUnfinished(below));
        if (!AreIn(part))
            return [Path.Combine(folder, part)];
        return Folder
            .Files(folder)
            .Concat(Folder.Subfolders(folder))
            .Where(path => !Folder.IsUnfinished(path))
            .Where(path => FileSystemName.MatchesSimpleExpression(part, Path.GetFileName(path), ignoreCase: true));
    }
}
