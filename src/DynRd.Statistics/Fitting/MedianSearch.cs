using System.Numerics;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Fitting;

/// <summary>
/// Each side's exact median distance in flat memory. Non-negative doubles sort as their bits do, so each pass counts the rows of a
/// range of bits into bins and keeps the median's bin, until few enough rows are left to list.
/// </summary>
internal sealed class MedianSearch(MedianSearch.Range[] ranges) : IPanelSum<MedianSearch>
{
    private const int BinBits = 11,
        FewEnough = 8192;

    private readonly long[] counts = new long[2 << BinBits];
    private readonly ulong[] lowest = [ulong.MaxValue, ulong.MaxValue],
        highest = new ulong[2];
    private readonly List<ulong>[] listed =
    [
        [],
        [],
    ];

    public static double[] Find(IPanelSource source, Survey survey)
    {
        Range[] ranges =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(side => new Range(
                    Bits(survey.Nearest(side)[0]),
                    Bits(survey.FarthestOn(side)),
                    survey.RowsOn(side),
                    (survey.RowsOn(side) - 1) / 2
                )),
        ];
        while (Array.Exists(ranges, range => range.Low < range.High))
        {
            var pass = (MedianSearch)source.Sum(null, () => new MedianSearch(ranges));
            ranges = [pass.Narrow(0), pass.Narrow(1)];
        }

        return Array.ConvertAll(ranges, range => BitConverter.UInt64BitsToDouble(range.Low));
    }

    public void Add(PanelBlock block)
    {
        ReadOnlySpan<ulong> low = [ranges[0].Low, ranges[1].Low],
            span = [ranges[0].High - low[0], ranges[1].High - low[1]];
        ReadOnlySpan<int> shift = [ranges[0].Shift, ranges[1].Shift];
        ReadOnlySpan<bool> listing = [ranges[0].Rows <= FewEnough, ranges[1].Rows <= FewEnough];
        foreach (double x in block.Distance.AsSpan(0, block.Rows))
        {
            int side = Distances.Side(x);
            ulong bits = Bits(x),
                offset = bits - low[side];
            if (offset > span[side])
                continue;
            counts[(side << BinBits) + (int)(offset >> shift[side])]++;
            if (bits < lowest[side] || bits > highest[side])
                (lowest[side], highest[side]) = (Math.Min(lowest[side], bits), Math.Max(highest[side], bits));
            if (listing[side])
                listed[side].Add(bits);
        }
    }

    public void Merge(MedianSearch other)
    {
        Vectors.Add(counts, other.counts);
        for (int side = 0; side < 2; side++)
        {
            (lowest[side], highest[side]) = (
                Math.Min(lowest[side], other.lowest[side]),
                Math.Max(highest[side], other.highest[side])
            );
            listed[side].AddRange(other.listed[side]);
        }
    }

    private static ulong Bits(double distance) => BitConverter.DoubleToUInt64Bits(Math.Abs(distance));

    private Range Narrow(int side)
    {
        Range range = ranges[side];
        (long rank, int bin) = (range.Rank, 0);
        for (; rank >= counts[(side << BinBits) + bin]; bin++)
            rank -= counts[(side << BinBits) + bin];
        ulong start = range.Low + ((ulong)bin << range.Shift),
            end = start + ((1UL << range.Shift) - 1);
        range = new(Math.Max(start, lowest[side]), Math.Min(end, highest[side]), counts[(side << BinBits) + bin], rank);
        if (listed[side].Count == 0)
            return range;

        List<ulong> candidates = listed[side].FindAll(bits => bits >= start && bits <= end);
        candidates.Sort();
        return new(candidates[(int)rank], candidates[(int)rank], long.MaxValue, 0);
    }

    /// <summary>The bits from Low to High, both included, hold this many rows, and the median is the one at Rank, from 0.</summary>
    internal sealed record Range(ulong Low, ulong High, long Rows, long Rank)
    {
        public int Shift => Math.Max(64 - BitOperations.LeadingZeroCount(High - Low) - BinBits, 0);
    }
}
