using DynRd.Statistics;

namespace DynRd.Pipeline.Storage;

/// <summary>Looks at files without opening them.</summary>
internal static class Disk
{
    /// <summary>As many as Linux follows in one path before it reports a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>The file at a path, or the one that a link there leads to; null if there is none.</summary>
    public static FileInfo? FileAt(string path)
    {
        if (!File.Exists(path))
            return null;
        FileSystemInfo target = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        return target is FileInfo { Exists: true } file ? file : null;
    }

    /// <summary>False also for a pipe, which reports no length, and whose bytes a look would use up.</summary>
    public static bool HasContent(string path) => FileAt(path) is { Length: > 0 };

    /// <summary>The full path with every symbolic link in it followed. The file need not exist.</summary>
    public static string Resolve(string path) => Resolve(Path.GetFullPath(path), MostLinks);

    /// <summary>Whether two paths lead to one place. Letter case is ignored, since some disks ignore it.</summary>
    public static bool AreSame(string one, string other) =>
        Resolve(one).Equals(Resolve(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>A full path with the links among its folders followed, and its own name as it is.</summary>
    public static string InRealFolder(string path) =>
        Path.GetDirectoryName(path) is { } folder ? Path.Combine(Resolve(folder), Path.GetFileName(path)) : path;

    private static string Resolve(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;

        string folder = Resolve(parent, linksLeft);
        string entry = Path.Combine(folder, Path.GetFileName(path));
        if (new FileInfo(entry).LinkTarget is not { } target)
            return entry;
        if (linksLeft == 0)
            throw new DynRdException($"The symbolic link {entry} leads back to itself. Mend it, or give another path.");
        return Resolve(Path.GetFullPath(target, folder), linksLeft - 1);
    }
}
