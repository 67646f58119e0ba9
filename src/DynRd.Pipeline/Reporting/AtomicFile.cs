using System.Text;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting;

/// <summary>Replaces a file whole: a reader, a kill or a full disk finds the old one or the new one.</summary>
internal static class AtomicFile
{
    private const string TemporaryPrefix = ".dynrd-";
    private const string TemporarySuffix = ".tmp";

    /// <summary>Writes UTF-8 text. The file keeps its permissions, and a symbolic link stays a link.</summary>
    /// <exception cref="DynRdException">It could not be written, and the old file is as it was.</exception>
    public static void Write(string path, string text) =>
        WithTemporary(path, (temporary, target) => FillAndRename(temporary, target, text));

    /// <summary>Finds out before long work that its result can be written, and changes nothing.</summary>
    /// <exception cref="DynRdException">It cannot.</exception>
    public static void RequireWritable(string path) => WithTemporary(path, (_, _) => { });

    private static void FillAndRename(FileStream temporary, string target, string text)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            File.SetUnixFileMode(temporary.SafeFileHandle, File.GetUnixFileMode(target));
        temporary.Write(Encoding.UTF8.GetBytes(text));
        temporary.Flush(flushToDisk: true);
        File.Move(temporary.Name, target, overwrite: true);
    }

    /// <summary>Gives <paramref name="use"/> a new file beside the target, and the target's resolved path.</summary>
    private static void WithTemporary(string path, Action<FileStream, string> use)
    {
        string target = Disk.Resolve(path);
        string folder = Path.GetDirectoryName(target) ?? target;
        if (Directory.Exists(target))
            throw new DynRdException($"Cannot write {path}: it is a folder. Give a file's name.");
        if (!Directory.Exists(folder))
        {
            throw new DynRdException(
                $"Cannot write {path}: there is no folder {folder}. Make it, or give another path."
            );
        }

        string temporaryPath = Path.Combine(folder, $"{TemporaryPrefix}{Guid.NewGuid():N}{TemporarySuffix}");
        try
        {
            foreach (string leftover in Directory.GetFiles(folder, $"{TemporaryPrefix}*{TemporarySuffix}"))
                RemoveUnlessOpen(leftover);
            using FileStream temporary = CreateLocked(temporaryPath);
            use(temporary, target);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(path, fault.Message.Replace(temporaryPath, folder, StringComparison.Ordinal), fault);
        }
        catch (ArgumentOutOfRangeException fault)
        {
            // This is how .NET reports a limit on the size of files.
            throw CannotWrite(path, "it is larger than files may be", fault);
        }
        finally
        {
            RemoveUnlessOpen(temporaryPath);
        }
    }

    /// <summary>The lock lasts until the rename, and is how other writers tell it from one that a kill left.</summary>
    private static FileStream CreateLocked(string path) =>
        new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0);

    private static DynRdException CannotWrite(string path, string cause, Exception fault) =>
        new(
            $"Cannot write {path}: {cause.TrimEnd('.')}. Check the folder's permissions and the free space on its "
                + $"disk; any earlier file is unchanged.",
            fault
        );

    private static void RemoveUnlessOpen(string path)
    {
        if (!File.Exists(path))
            return;
        try
        {
            var aloneThenDelete = new FileStreamOptions { Share = FileShare.None, Options = FileOptions.DeleteOnClose };
            File.Open(path, aloneThenDelete).Dispose();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // It is being written, or is someone else's to remove.
        }
    }
}
