using Microsoft.Win32.SafeHandles;

namespace DynRd.Pipeline.Ingestion.Files;

/// <summary>Copies a stream that can be read only once into a file that vanishes when its handle is closed.</summary>
internal static class TemporaryCopy
{
    private const int BufferBytes = 64 << 10;

    public static SafeFileHandle Of(Stream content, CancellationToken cancellation)
    {
        string path = Path.GetTempFileName();
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        SafeFileHandle handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, options);
        try
        {
            // Unlinked at once where the system allows, so that even a kill leaves nothing.
            if (!OperatingSystem.IsWindows())
                File.Delete(path);

            // A read from a silent pipe cannot be interrupted, so it waits on another thread.
            Task copying = Task.Run(() => Copy(content, handle), cancellation);
            copying.WaitAsync(cancellation).GetAwaiter().GetResult();
            return handle;
        }
        catch
        {
            handle.Dispose();
            throw;
        }
    }

    private static void Copy(Stream content, SafeFileHandle target)
    {
        byte[] buffer = new byte[BufferBytes];
        long written = 0;
        while (true)
        {
            int count = content.Read(buffer);
            if (count == 0)
                return;
            RandomAccess.Write(target, buffer.AsSpan(0, count), written);
            written += count;
        }
    }
}
