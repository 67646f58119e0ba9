using Microsoft.Win32.SafeHandles;

namespace DynRd.Pipeline.Ingestion.Files;

/// <summary>Reads an open file at a position of its own, so that several streams can share one handle.</summary>
/// <param name="handle">The file.</param>
/// <param name="ownsHandle">Whether closing the stream closes the file.</param>
/// <param name="reached">Is told the position after every read.</param>
internal sealed class FileView(SafeFileHandle handle, bool ownsHandle, Action<long> reached) : ReadOnlyStream
{
    public override bool CanSeek => true;

    public override long Length { get; } = RandomAccess.GetLength(handle);

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        int count = RandomAccess.Read(handle, buffer, Position);
        Position += count;
        reached(Position);
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (ownsHandle)
            handle.Dispose();
        base.Dispose(disposing);
    }
}
