using System.IO.Compression;
using System.Security.Cryptography;
using DynRd.Pipeline.Hosting;
using DynRd.Statistics;
using Microsoft.Win32.SafeHandles;

namespace DynRd.Pipeline.Ingestion.Files;

/// <summary>A file, a pipe or standard input, which can be read any number of times. Gzip is unpacked on the way.</summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadBytes = 64 << 10;

    private readonly CancellationToken cancellation;
    private readonly SafeFileHandle? spool;
    private readonly DateTime written;
    private SafeFileHandle? unpacked;
    private string? hash;
    private long position;

    private InputFile(string name, string? path, SafeFileHandle handle, CancellationToken cancellation)
    {
        (Name, Path, this.cancellation) = (name, path, cancellation);
        spool = path is null ? handle : null;
        Length = RandomAccess.GetLength(handle);
        written = File.GetLastWriteTimeUtc(handle);
        byte[] magic = new byte[2];
        IsGzip = RandomAccess.Read(handle, magic, 0) == 2 && magic is [0x1F, 0x8B];
    }

    /// <summary>What to call it in messages: the path as typed, or "standard input".</summary>
    public string Name { get; }

    /// <summary>The full path; null for standard input and pipes.</summary>
    public string? Path { get; }

    /// <summary>Its size as stored, before any unpacking.</summary>
    public long Length { get; }

    public bool IsGzip { get; }

    public CancellationToken Cancellation => cancellation;

    /// <summary>How far the latest reading has come, from 0 to 1.</summary>
    public double ShareRead => Length == 0 ? 1 : (double)Volatile.Read(ref position) / Length;

    /// <summary>The SHA-256 of the unpacked content in lower-case hex, computed when first asked for.</summary>
    public string Hash => hash ??= ComputeHash();

    /// <summary>Opens a path, or <c>-</c> for standard input. What cannot be read twice is first copied to a temporary file.</summary>
    public static InputFile Open(string path, Terminal terminal)
    {
        if (path == "-")
        {
            return new(
                "standard input",
                null,
                Spool(terminal.OpenInput(), terminal.Cancellation),
                terminal.Cancellation
            );
        }

        if (!File.Exists(path))
        {
            throw new DynRdException(
                Directory.Exists(path)
                    ? $"{path} is a folder. Name a file in it."
                    : $"There is no file at {path}. Check the path."
            );
        }

        using var stream = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0
        );
        return stream.CanSeek
            ? new(path, System.IO.Path.GetFullPath(path), stream.SafeFileHandle, terminal.Cancellation)
            : new(path, null, Spool(stream, terminal.Cancellation), terminal.Cancellation);
    }

    /// <summary>The unpacked content from its start. The stream has no buffer, and stops when the run is cancelled.</summary>
    public Stream OpenRead()
    {
        Stream stored = spool is null
            ? View(File.OpenHandle(Path!, share: FileShare.ReadWrite | FileShare.Delete), owned: true)
            : View(spool, owned: false);
        return IsGzip ? Unpack(stored) : stored;
    }

    /// <summary>As <see cref="OpenRead"/>, for formats that jump about: gzip is first unpacked to a temporary file.</summary>
    public Stream OpenSeekable()
    {
        if (!IsGzip)
            return OpenRead();
        using Stream content = OpenRead();
        return View(unpacked ??= Spool(content, cancellation), owned: false);
    }

    /// <summary>The first 64 KB of the content.</summary>
    public byte[] Head()
    {
        using Stream content = OpenRead();
        return ReadHead(content);
    }

    public static byte[] ReadHead(Stream content)
    {
        byte[] head = new byte[HeadBytes];
        Array.Resize(ref head, content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        return head;
    }

    /// <summary>Call before committing: a file that is still being written would not match its hash.</summary>
    public void RefuseIfChanged()
    {
        if (Path is null)
            return;
        using SafeFileHandle now = File.OpenHandle(Path, share: FileShare.ReadWrite | FileShare.Delete);
        if (RandomAccess.GetLength(now) != Length || File.GetLastWriteTimeUtc(now) != written)
        {
            throw new DynRdException(
                $"{Name} changed while it was being read, so nothing was loaded. Run again when it is complete."
            );
        }
    }

    public void Dispose()
    {
        spool?.Dispose();
        unpacked?.Dispose();
    }

    private static SafeFileHandle Spool(Stream content, CancellationToken cancellation)
    {
        // Unlinked at once where the system allows, so that even a kill leaves nothing.
        string path = System.IO.Path.GetTempFileName();
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        SafeFileHandle handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, options);
        try
        {
            if (!OperatingSystem.IsWindows())
                File.Delete(path);

            // A read from a silent pipe cannot be interrupted, so it waits on another thread.
            Task.Run(Copy, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
            return handle;
        }
        catch
        {
            handle.Dispose();
            throw;
        }

        void Copy()
        {
            byte[] buffer = new byte[HeadBytes];
            long length = 0;
            for (int count; (count = content.Read(buffer)) > 0; length += count)
                RandomAccess.Write(handle, buffer.AsSpan(0, count), length);
        }
    }

    private FileView View(SafeFileHandle handle, bool owned) => new(handle, owned, reached =>
        {
            cancellation.ThrowIfCancellationRequested();
            Volatile.Write(ref position, Math.Min(reached, Length));
        });

    // GZipStream notices a missing end only under the UseStrictValidation switch, which the project file sets.
    private CheckedStream Unpack(Stream stored) =>
        new(
            new GZipStream(stored, CompressionMode.Decompress),
            $"{Name} is a damaged or incomplete gzip file. Copy or download it again.",
            Limits.Unpacked(Length),
            $"{Name} unpacks to more than {Limits.Unpacking}, the limit. If it is sound, unpack it and load the result."
        );

    private string ComputeHash()
    {
        using Stream content = OpenRead();
        using var sha = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[HeadBytes];
        for (int count; (count = content.Read(buffer)) > 0; )
            sha.AppendData(buffer, 0, count);
        return Convert.ToHexStringLower(sha.GetHashAndReset());
    }
}
