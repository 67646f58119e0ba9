using System.Numerics;
using DynRd.Statistics;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Regression;
using static System.Buffers.Binary.BinaryPrimitives;

namespace DynRd.Sql.Functions;

/// <summary>
/// Moments as users store them, little-endian on every machine. The header is "DYNM", the version (16 bits), the
/// regressors (16), a CRC-32C of all other bytes (32), the periods (32) and the rows (64). Then come doubles: the
/// products, the squares, and for each period in rising order its number, weight, anchors and sums. Any change of
/// layout needs a new version, and the old must stay readable.
/// </summary>
internal static class MomentsBlob
{
    public const int HeaderBytes = 24;

    private const ushort Version = 1;

    // The places of the header's fields, in bytes.
    private const int VersionAt = 4;
    private const int RegressorsAt = 6;
    private const int ChecksumAt = 8;
    private const int PeriodsAt = 12;
    private const int RowsAt = 16;

    private static ReadOnlySpan<byte> Magic => "DYNM"u8;

    /// <exception cref="DynRdException">A sum has overflowed.</exception>
    public static byte[] Write(PeriodMoments source)
    {
        Moments moments = source.Moments;
        List<double> numbers = NumbersOf(source);
        if (!numbers.TrueForAll(double.IsFinite) || moments.Rows < 0)
            throw FitException.Overflow();

        byte[] blob = new byte[HeaderBytes + sizeof(double) * numbers.Count];
        Magic.CopyTo(blob);
        WriteUInt16LittleEndian(blob.AsSpan(VersionAt), Version);
        WriteUInt16LittleEndian(blob.AsSpan(RegressorsAt), (ushort)moments.Layout.Regressors);
        WriteInt32LittleEndian(blob.AsSpan(PeriodsAt), source.Groups.Count);
        WriteInt64LittleEndian(blob.AsSpan(RowsAt), moments.Rows);
        for (int index = 0; index < numbers.Count; index++)
            WriteDoubleLittleEndian(blob.AsSpan(HeaderBytes + sizeof(double) * index), numbers[index]);
        Seal(blob);
        return blob;
    }

    /// <exception cref="DynRdException">The bytes are not what <see cref="Write"/> gives.</exception>
    public static PeriodMoments Read(ReadOnlySpan<byte> blob)
    {
        RequireKnownFormat(blob);
        int regressors = ReadUInt16LittleEndian(blob[RegressorsAt..]);
        int periods = ReadInt32LittleEndian(blob[PeriodsAt..]);
        long rows = ReadInt64LittleEndian(blob[RowsAt..]);
        RegressionLayout layout = RegressionRows.LayoutOf(regressors);
        RequireSound(regressors is >= 1 and <= RegressionRows.MostRegressors);
        RequireSound(periods >= 1 && rows >= periods);
        RequireSound(blob.Length == HeaderBytes + sizeof(double) * CountNumbers(layout, periods));
        RequireSound(ReadUInt32LittleEndian(blob[ChecksumAt..]) == Checksum(blob));

        var result = new PeriodMoments(layout, capacity: periods);
        result.Moments.Rows = rows;
        ReadOnlySpan<byte> rest = blob[HeaderBytes..];
        ReadNumbers(ref rest, result.Moments.Products);
        ReadNumbers(ref rest, result.Moments.Squares);
        while (!rest.IsEmpty)
            ReadPeriod(ref rest, result);
        return result;
    }

    /// <summary>Writes the checksum of the other bytes into the header.</summary>
    public static void Seal(Span<byte> blob) => WriteUInt32LittleEndian(blob[ChecksumAt..], Checksum(blob));

    /// <summary>The doubles that follow the header.</summary>
    private static List<double> NumbersOf(PeriodMoments source)
    {
        Moments moments = source.Moments;
        int width = moments.Layout.Width;
        List<double> numbers = [.. moments.Products, .. moments.Squares];
        foreach (double period in source.Groups.Keys.Order())
        {
            int group = source.Groups[period];
            numbers.Add(period);
            numbers.Add(moments.Weights[group]);
            numbers.AddRange(moments.Anchors.AsSpan(group * width, width));
            numbers.AddRange(moments.Sums.AsSpan(group * width, width));
        }

        return numbers;
    }

    private static long CountNumbers(RegressionLayout layout, long periods)
    {
        const int PeriodAndWeight = 2;
        int productsAndSquares = layout.Regressors * layout.Width + layout.Responses;
        int anchorsAndSums = 2 * layout.Width;
        return productsAndSquares + periods * (PeriodAndWeight + anchorsAndSums);
    }

    private static void RequireKnownFormat(ReadOnlySpan<byte> blob)
    {
        if (blob.Length < HeaderBytes || !blob.StartsWith(Magic))
            throw new DynRdException("moments must be a blob from dynrd_moments or dynrd_merge, and this one is not.");
        int version = ReadUInt16LittleEndian(blob[VersionAt..]);
        if (version > Version)
        {
            throw new DynRdException(
                $"moments is in format {version}, from a newer DynRd. Upgrade, or compute it again."
            );
        }
    }

    private static void ReadPeriod(ref ReadOnlySpan<byte> rest, PeriodMoments into)
    {
        double period = ReadNumber(ref rest);
        double weight = ReadNumber(ref rest);
        RequireSound(weight > 0 && !into.Groups.ContainsKey(period));

        int group = into.GroupOf(period);
        Moments moments = into.Moments;
        int width = moments.Layout.Width;
        moments.Weights[group] = weight;
        ReadNumbers(ref rest, moments.Anchors.AsSpan(group * width, width));
        ReadNumbers(ref rest, moments.Sums.AsSpan(group * width, width));
    }

    private static void ReadNumbers(ref ReadOnlySpan<byte> rest, scoped Span<double> into)
    {
        for (int index = 0; index < into.Length; index++)
            into[index] = ReadNumber(ref rest);
    }

    private static double ReadNumber(ref ReadOnlySpan<byte> rest)
    {
        double number = ReadDoubleLittleEndian(rest);
        RequireSound(double.IsFinite(number));
        rest = rest[sizeof(double)..];
        return number;
    }

    /// <summary>Takes the eight bytes before the checksum, the four after it, and then the rest by eights.</summary>
    private static uint Checksum(ReadOnlySpan<byte> blob)
    {
        uint crc = BitOperations.Crc32C(uint.MaxValue, ReadUInt64LittleEndian(blob));
        crc = BitOperations.Crc32C(crc, ReadUInt32LittleEndian(blob[PeriodsAt..]));
        for (int at = RowsAt; at + sizeof(ulong) <= blob.Length; at += sizeof(ulong))
            crc = BitOperations.Crc32C(crc, ReadUInt64LittleEndian(blob[at..]));
        return ~crc;
    }

    private static void RequireSound(bool isSound)
    {
        if (!isSound)
            throw new DynRdException("moments is damaged or cut short. Compute it again with dynrd_moments.");
    }
}
