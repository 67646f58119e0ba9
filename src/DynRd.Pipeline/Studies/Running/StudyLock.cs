using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>
/// One run at a time on a database. The lock is the operating system's, on an empty file beside the database, so it ends with its
/// process. It is not on the database itself, because closing any handle to that file would drop SQLite's own locks.
/// </summary>
internal static class StudyLock
{
    private const int PauseMilliseconds = 50,
        PausesForALook = 20;

    /// <exception cref="DynRdException">Another run has it, and <paramref name="wait"/> is false.</exception>
    public static IDisposable Take(string database, bool wait, Terminal terminal)
    {
        // The file is never deleted: a waiter would lock the old one while a newcomer locked a new one.
        var exclusive = new FileStreamOptions
        {
            Mode = FileMode.OpenOrCreate,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
        };
        if (!OperatingSystem.IsWindows())
            exclusive.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        for (long pauses = 0; ; pauses++)
        {
            if (TryOpen(database, exclusive) is { } held)
                return held;
            if (pauses == PausesForALook && !wait)
            {
                throw new DynRdException(
                    $"Another run is in progress on {database}. Try again when it has finished, or add --wait."
                );
            }

            if (pauses == PausesForALook)
                terminal.Say($"Waiting for another run on {database} to finish.");
            terminal.Cancellation.WaitHandle.WaitOne(PauseMilliseconds);
            terminal.Cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Takes a short look, told whether a run may be in progress. If none is, none starts until it returns.</summary>
    public static T Look<T>(string database, Func<bool, T> look)
    {
        FileStream? shared;
        try
        {
            shared = TryOpen(
                database,
                new()
                {
                    Mode = FileMode.Open,
                    Access = FileAccess.Read,
                    Share = FileShare.Read,
                }
            );
        }
        catch (Exception fault) when (fault is FileNotFoundException or UnauthorizedAccessException)
        {
            return look(fault is UnauthorizedAccessException);
        }

        using (shared)
            return look(shared is null);
    }

    private static FileStream? TryOpen(string database, FileStreamOptions how)
    {
        // EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.
        const int Linux = 11,
            Mac = 35,
            Windows = unchecked((int)0x80070020);
        string full = Path.GetFullPath(database);
        string target = File.Exists(full)
            ? File.ResolveLinkTarget(full, returnFinalTarget: true)?.FullName ?? full
            : full;
        try
        {
            return new FileStream(target + "-lock", how);
        }
        catch (IOException fault) when (fault.HResult is Linux or Mac or Windows)
        {
            return null;
        }
    }
}
