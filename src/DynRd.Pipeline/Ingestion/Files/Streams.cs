using System.Text;
using DynRd.Statistics;
using Microsoft.Win32.SafeHandles;

namespace DynRd.Pipeline.Ingestion.Files;

/// <summary>A stream that needs only its way of reading filled in.</summary>
internal abstract class ReadOnlyStream : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position =
            offset
            + origin switch
            {
                SeekOrigin.Begin => 0,
                SeekOrigin.Current => Position,
                _ => Length,
            };

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}

/// <summary>Reads an open file at a position of its own, and tells <paramref name="reached"/> after every read.</summary>
internal sealed class FileView(SafeFileHandle handle, bool owned, Action<long> reached) : ReadOnlyStream
{
    public override bool CanSeek => true;

    public override long Length { get; } = RandomAccess.GetLength(handle);

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        int count = RandomAccess.Read(handle, buffer, Position);
        reached(Position += count);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (owned)
            handle.Dispose();
        base.Dispose(disposing);
    }
}

/// <summary>Gives the faults of a stream that unpacks or decodes a message for the user, and bounds what comes out of it.</summary>
internal sealed class CheckedStream(Stream inner, string damaged, long limit = long.MaxValue, string tooLong = "")
    : ReadOnlyStream
{
    private long total;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int count = inner.Read(buffer);
            return (total += count) <= limit ? count : throw new DynRdException(tooLong);
        }
        catch (Exception fault) when (fault is InvalidDataException or DecoderFallbackException)
        {
            throw new DynRdException(damaged);
        }
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
