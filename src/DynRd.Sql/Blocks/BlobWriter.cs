using System.Buffers;
using System.Runtime.InteropServices;

namespace DynRd.Sql.Blocks;

/// <summary>Packs arrays into a blob, each after its length in bytes, in this machine's byte order.</summary>
internal sealed class BlobWriter
{
    private readonly ArrayBufferWriter<byte> buffer = new();

    public ReadOnlySpan<byte> Bytes => buffer.WrittenSpan;

    public void Clear() => buffer.ResetWrittenCount();

    /// <summary>Appends the first <paramref name="count"/> values.</summary>
    public void Put<T>(T[] values, int count)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values.AsSpan(0, count));
        buffer.Write(MemoryMarshal.AsBytes([bytes.Length]));
        buffer.Write(bytes);
    }
}
