using System.Buffers;
using System.Runtime.InteropServices;
using DynRd.Statistics.Numerics;

namespace DynRd.Sql.Blocks;

/// <summary>Packs arrays into a blob, each after its length in bytes, in this machine's byte order.</summary>
internal sealed class BlobWriter
{
    private readonly ArrayBufferWriter<byte> buffer = new();

    public ReadOnlySpan<byte> Bytes => buffer.WrittenSpan;

    public BlobWriter Start()
    {
        buffer.ResetWrittenCount();
        return this;
    }

    public BlobWriter Put<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        buffer.Write(MemoryMarshal.AsBytes([bytes.Length]));
        buffer.Write(bytes);
        return this;
    }
}

/// <summary>Unpacks what a <see cref="BlobWriter"/> packed.</summary>
internal ref struct BlobReader(ReadOnlySpan<byte> blob)
{
    private ReadOnlySpan<byte> rest = blob;

    public readonly bool AtEnd => rest.IsEmpty;

    /// <summary>Copies the next array to the start of <paramref name="into"/>, which grows if it must, and gives its length.</summary>
    public int Take<T>(ref T[] into)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = rest.Slice(sizeof(int), MemoryMarshal.Read<int>(rest));
        rest = rest[(sizeof(int) + bytes.Length)..];
        int count = MemoryMarshal.Cast<byte, T>(bytes).Length;
        bytes.CopyTo(MemoryMarshal.AsBytes(Buffers.Take(ref into, count)));
        return count;
    }
}
