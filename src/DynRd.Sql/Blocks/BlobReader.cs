using System.Runtime.InteropServices;
using DynRd.Statistics.Numerics;

namespace DynRd.Sql.Blocks;

/// <summary>Unpacks what a <see cref="BlobWriter"/> packed.</summary>
internal ref struct BlobReader(ReadOnlySpan<byte> blob)
{
    private ReadOnlySpan<byte> rest = blob;

    public readonly bool AtEnd => rest.IsEmpty;

    /// <summary>
    /// Copies the next array to the start of <paramref name="into"/>, which grows if it must, and gives its length.
    /// </summary>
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
