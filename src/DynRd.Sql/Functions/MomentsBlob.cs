using System.Buffers.Binary;
using System.Numerics;
using DynRd.Statistics;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Regression;

namespace DynRd.Sql.Functions;

/// <summary>
/// Moments as users store them, little-endian on every machine. The header is "DYNM", the version (16 bits), the regressors (16),
/// a CRC-32C of all other bytes (32), the periods (32) and the rows (64). Then come doubles: the products, the squares, and for each
/// period in rising order its number, weight, anchors and sums. Any change of layout needs a new version, and the old must stay readable.
/// </summary>
internal static class MomentsBlob
{
    public const int HeaderBytes = 24;

    private const ushort Version = 1;
    private const int VersionAt = 4,
        RegressorsAt = 6,
        ChecksumAt = 8,
        PeriodsAt = 12,
        RowsAt = 16;

    private static ReadOnlySpan<byte> Magic => "DYNM"u8;

    public static byte[] Write(PeriodMoments source)
    {
        Moments moments = source.Moments;
        int width = moments.Layout.Width;
        List<double> numbers = [.. moments.Products, .. moments.Squares];
        double[] periods = [.. source.Groups.Keys];
        Array.Sort(periods);
        foreach (double period in periods)
        {
            int group = source.Groups[period];
            numbers.AddRange(period, moments.Weights[group]);
            numbers.AddRange(moments.Anchors.AsSpan(group * width, width));
            numbers.AddRange(moments.Sums.AsSpan(group * width, width));
        }

        if (!numbers.TrueForAll(double.IsFinite) || moments.Rows < 0)
            throw FitException.Overflow();
        byte[] blob = new byte[HeaderBytes + sizeof(double) * numbers.Count];
        Magic.CopyTo(blob);
        BinaryPrimitives.WriteUInt16LittleEndian(blob.AsSpan(VersionAt), Version);
        BinaryPrimitives.WriteUInt16LittleEndian(blob.AsSpan(RegressorsAt), (ushort)moments.Layout.Regressors);
        BinaryPrimitives.WriteInt32LittleEndian(blob.AsSpan(PeriodsAt), periods.Length);
        BinaryPrimitives.WriteInt64LittleEndian(blob.AsSpan(RowsAt), moments.Rows);
        for (int i = 0; i < numbers.Count; i++)
            BinaryPrimitives.WriteDoubleLittleEndian(blob.AsSpan(HeaderBytes + sizeof(double) * i), numbers[i]);
        Seal(blob);
        return blob;
    }

    /// <exception cref="DynRdException">The bytes are not what <see cref="Write"/> gives.</exception>
    public static PeriodMoments Read(ReadOnlySpan<byte> blob)
    {
        if (blob.Length < HeaderBytes || !blob.StartsWith(Magic))
            throw new DynRdException("moments must be a blob from dynrd_moments or dynrd_merge, and this one is not.");
        if (BinaryPrimitives.ReadUInt16LittleEndian(blob[VersionAt..]) is > Version and var version)
        {
            throw new DynRdException(
                $"moments is in format {version}, from a newer DynRd. Upgrade, or compute it again."
            );
        }

        Layout layout = RegressionRows.LayoutOf(BinaryPrimitives.ReadUInt16LittleEndian(blob[RegressorsAt..]));
        (int periods, long rows) = (
            BinaryPrimitives.ReadInt32LittleEndian(blob[PeriodsAt..]),
            BinaryPrimitives.ReadInt64LittleEndian(blob[RowsAt..])
        );
        long width = layout.Width,
            count = layout.Regressors * width + layout.Responses + periods * (2 + 2 * width);
        Require(layout.Regressors is >= 1 and <= RegressionRows.MostRegressors && periods >= 1 && rows >= periods);
        Require(
            blob.Length == HeaderBytes + sizeof(double) * count
                && BinaryPrimitives.ReadUInt32LittleEndian(blob[ChecksumAt..]) == Checksum(blob)
        );

        var result = new PeriodMoments(layout, periods);
        Moments moments = result.Moments;
        moments.Rows = rows;
        blob = blob[HeaderBytes..];
        Fill(moments.Products, ref blob);
        Fill(moments.Squares, ref blob);
        Span<double> head = stackalloc double[2];
        for (int group = 0; group < periods; group++)
        {
            Fill(head, ref blob);
            Require(result.GroupOf(head[0]) == group && (moments.Weights[group] = head[1]) > 0);
            Fill(moments.Anchors.AsSpan(group * layout.Width, layout.Width), ref blob);
            Fill(moments.Sums.AsSpan(group * layout.Width, layout.Width), ref blob);
        }

        return result;
    }

    /// <summary>Writes the checksum of the other bytes into the header.</summary>
    public static void Seal(Span<byte> blob) =>
        BinaryPrimitives.WriteUInt32LittleEndian(blob[ChecksumAt..], Checksum(blob));

    private static uint Checksum(ReadOnlySpan<byte> blob)
    {
        uint crc = BitOperations.Crc32C(uint.MaxValue, BinaryPrimitives.ReadUInt64LittleEndian(blob));
        crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt32LittleEndian(blob[PeriodsAt..]));
        for (blob = blob[RowsAt..]; blob.Length >= sizeof(ulong); blob = blob[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(blob));
        return ~crc;
    }

    private static void Fill(scoped Span<double> numbers, ref ReadOnlySpan<byte> rest)
    {
        for (int i = 0; i < numbers.Length; i++, rest = rest[sizeof(double)..])
            Require(double.IsFinite(numbers[i] = BinaryPrimitives.ReadDoubleLittleEndian(rest)));
    }

    private static void Require(bool sound)
    {
        if (!sound)
            throw new DynRdException("moments is damaged or cut short. Compute it again with dynrd_moments.");
    }
}
