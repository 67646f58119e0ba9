namespace DynRd.Pipeline.Storage;

/// <summary>Looks at files without opening them.</summary>
internal static class Disk
{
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
}
