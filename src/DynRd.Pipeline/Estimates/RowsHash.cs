using System.Buffers;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Statistics;

namespace DynRd.Pipeline.Estimates;

/// <summary>The data version of a table, view or query, however it came to be.</summary>
internal static class RowsHash
{
    /// <summary>The SHA-256 of the columns that the options read, or without options of all, in the order that SQLite gives the rows.</summary>
    public static string Of(
        Connection connection,
        PanelInput input,
        EstimateOptions? options,
        CancellationToken cancellation
    ) =>
        input.Read(
            connection,
            present =>
            {
                IEnumerable<string> columns = (
                    options is null ? present : PanelColumns.Match(options, present, input).All()
                ).Select(SqlText.Name);
                using Statement rows = connection.Prepare($"SELECT {string.Join(", ", columns)} FROM {input.Relation}");
                using var sha = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
                var pending = new ArrayBufferWriter<byte>();
                for (int width = rows.ColumnCount; rows.Step(); )
                {
                    for (int column = 0; column < width; column++)
                        Append(pending, rows[column]);
                    if (pending.WrittenCount < 1 << 16)
                        continue;
                    sha.AppendData(pending.WrittenSpan);
                    pending.ResetWrittenCount();
                }

                sha.AppendData(pending.WrittenSpan);
                return Convert.ToHexStringLower(sha.GetHashAndReset());
            },
            cancellation
        );

    private static void Append(ArrayBufferWriter<byte> pending, Value cell)
    {
        StorageClass kind = cell.Class;
        ReadOnlySpan<byte> bytes = kind switch
        {
            StorageClass.Text => cell.Utf8,
            StorageClass.Blob => cell.Blob,
            _ => [],
        };
        long word = kind switch
        {
            StorageClass.Integer => cell.Integer,
            StorageClass.Real => BitConverter.DoubleToInt64Bits(cell.Real),
            _ => bytes.Length,
        };
        Span<byte> room = pending.GetSpan(1 + sizeof(long) + bytes.Length);
        room[0] = (byte)kind;
        MemoryMarshal.Write(room[1..], word);
        bytes.CopyTo(room[(1 + sizeof(long))..]);
        pending.Advance(1 + sizeof(long) + bytes.Length);
    }
}
