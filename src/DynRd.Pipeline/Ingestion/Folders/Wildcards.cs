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
    public static IEnumerable<string> Match(string pattern, string relativeTo) =>
        MatchFilesAndFolders(pattern, relativeTo).Where(path => !AreIn(pattern) || File.Exists(path));

    /// <summary>The same, but a pattern matches folders too.</summary>
    public static IEnumerable<string> MatchFilesAndFolders(string pattern, string relativeTo)
    {
        (string start, string[] parts) = Split(pattern, relativeTo);
        IEnumerable<string> reached = [start];
        foreach (string part in parts)
            reached = reached.Where(Directory.Exists).SelectMany(folder => Follow(folder, part));
        return reached.Where(Path.Exists).Select(Path.GetFullPath).Distinct().Order(StringComparer.Ordinal);
    }

    /// <summary>The folder above a pattern's first wildcard, or above a plain path.</summary>
    public static string Start(string pattern, string relativeTo) => Split(pattern, relativeTo).Start;

    /// <summary>Whether a full path is one that a path or pattern names. It need not exist.</summary>
    public static bool WouldMatch(string pattern, string relativeTo, string path)
    {
        (string start, string[] parts) = Split(pattern, relativeTo);
        string whole = Path.GetFullPath(Path.Combine([start, .. parts]));
        return Fits(Parts(Path.GetRelativePath(start, whole)), Parts(Path.GetRelativePath(start, path)));
    }

    private static bool Fits(ReadOnlySpan<string> parts, ReadOnlySpan<string> names)
    {
        if (parts.IsEmpty || names.IsEmpty)
            return parts.IsEmpty && names.IsEmpty;
        if (names[0] is "." or ".." || !AreIn(parts[0]))
            return parts[0] == names[0] && Fits(parts[1..], names[1..]);
        if (parts[0] == AnyFolders)
            return Fits(parts[1..], names) || Fits(parts, names[1..]);
        return IsMatch(parts[0], names[0]) && Fits(parts[1..], names[1..]);
    }

    private static bool IsMatch(string part, string name) =>
        FileSystemName.MatchesSimpleExpression(part, name, ignoreCase: true);

    private static (string Start, string[] Parts) Split(string pattern, string relativeTo)
    {
        if (!AreIn(pattern))
        {
            string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(pattern, relativeTo));
            return (Path.GetDirectoryName(path) ?? path, [Path.GetFileName(path)]);
        }

        string root = Path.GetPathRoot(pattern) ?? "";
        string[] parts = Parts(pattern[root.Length..]);
        int plain = Array.FindIndex(parts, AreIn);
        return (Path.GetFullPath(Path.Combine([root == "" ? relativeTo : root, .. parts[..plain]])), parts[plain..]);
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
            .Where(path => IsMatch(part, Path.GetFileName(path)));
    }
}
