using System.Text;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting;

/// <summary>Replaces a file so that a reader, a kill or a full disk finds the old one or the new one, and never a part.</summary>
internal static class AtomicFile
{
    private const string Prefix = ".dynrd-",
        Suffix = ".tmp";
    private const int MostLinks = 40;

    /// <summary>Writes UTF-8 text. The file keeps its permissions, and a symbolic link stays a link.</summary>
    /// <exception cref="DynRdException">It could not be written, and the old file is as it was.</exception>
    public static void Write(string path, string text) => WithTemporary(path, (temporary, target) =>
        {
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(temporary.SafeFileHandle, File.GetUnixFileMode(target));
            temporary.Write(Encoding.UTF8.GetBytes(text));
            temporary.Flush(flushToDisk: true);
            File.Move(temporary.Name, target, overwrite: true);
        });

    /// <summary>Finds out before long work that its result can be written, and changes nothing.</summary>
    /// <exception cref="DynRdException">It cannot.</exception>
    public static void RequireWritable(string path) => WithTemporary(path, (_, _) => { });

    /// <summary>The full path with every symbolic link in it followed. The file need not exist.</summary>
    public static string Resolve(string path) => Resolve(Path.GetFullPath(path), MostLinks);

    private static string Resolve(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        string folder = Resolve(parent, linksLeft),
            plain = Path.Combine(folder, Path.GetFileName(path));
        return new FileInfo(plain).LinkTarget is not { } target ? plain
            : linksLeft > 0 ? Resolve(Path.GetFullPath(target, folder), linksLeft - 1)
            : throw new DynRdException(
                $"The symbolic link {plain} leads back to itself. Mend it, or give another path."
            );
    }

    private static void WithTemporary(string path, Action<FileStream, string> use)
    {
        string target = Resolve(path),
            folder = Path.GetDirectoryName(target) ?? target;
        if (Directory.Exists(target))
            throw new DynRdException($"Cannot write {path}: it is a folder. Give a file's name.");
        if (!Directory.Exists(folder))
        {
            throw new DynRdException(
                $"Cannot write {path}: there is no folder {folder}. Make it, or give another path."
            );
        }

        string name = Path.Combine(folder, $"{Prefix}{Guid.NewGuid():N}{Suffix}");
        try
        {
            Array.ForEach(Directory.GetFiles(folder, $"{Prefix}*{Suffix}"), RemoveUnlessOpen);

            // It stays open until it is renamed: its lock is how another writer tells it from one that a kill left.
            using var temporary = new FileStream(
                name,
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.Read | FileShare.Delete,
                bufferSize: 0
            );
            use(temporary, target);
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a limit on the size of files as an argument out of range.
            string cause =
                fault is ArgumentOutOfRangeException
                    ? "it is larger than files may be"
                    : fault.Message.Replace(name, folder, StringComparison.Ordinal);
            throw new DynRdException(
                $"Cannot write {path}: {cause.TrimEnd('.')}. Check the folder's permissions and the free space on its disk; any earlier file is unchanged.",
                fault
            );
        }
        finally
        {
            RemoveUnlessOpen(name);
        }
    }

    private static void RemoveUnlessOpen(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                new FileStream(
                    path,
                    FileMode.Open,
                    FileAccess.Read,
                    FileShare.None,
                    bufferSize: 0,
                    FileOptions.DeleteOnClose
                ).Dispose();
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // It is being written, or is someone else's to remove.
        }
    }
}
