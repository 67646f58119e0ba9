using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Fitting;

/// <summary>Finds the rows of a block to which a design gives weight. That is a coin toss to the processor, so nothing here branches on it.</summary>
internal sealed class RowSelection(Design design)
{
    private const int Step = 4;

    // For each pattern of four rows in or out: the places of those that are in, and how many are in up to each place.
    private static readonly Vector128<int>[] Places = new Vector128<int>[1 << Step],
        Counts = new Vector128<int>[1 << Step];

    private readonly double low = -design.Kernel.Reach(design.Below),
        high = design.Kernel.Reach(design.Above);
    private int[] upTo = [];

    static RowSelection()
    {
        for (int pattern = 0; pattern < 1 << Step; pattern++)
        {
            for (int place = 0, count = 0; place < Step; place++)
            {
                Places[pattern] = Places[pattern].WithElement(count, place);
                Counts[pattern] = Counts[pattern].WithElement(place, count += pattern >> place & 1);
            }
        }
    }

    /// <summary>Where each selected row stands in the block.</summary>
    public int[] Rows { get; private set; } = [];

    /// <summary>Where each unit with a selected row stands in the block.</summary>
    public int[] Units { get; private set; } = [];

    /// <summary>Selects from a block, and sets the units of <paramref name="into"/>.</summary>
    public void Select(PanelBlock block, WindowRows into)
    {
        (Rows, upTo) = (Buffers.AtLeast(Rows, block.Rows + Step), Buffers.AtLeast(upTo, block.Rows + Step));
        int whole = block.Rows / Step * Step,
            count = Mark(block.Distance.AsSpan(0, whole), block.Period.AsSpan(0, whole), 0, 0);
        Span<double> tail = [Distances.Ineligible, Distances.Ineligible, Distances.Ineligible, Distances.Ineligible];
        Span<int> tailPeriods = stackalloc int[Step];
        block.Distance.AsSpan(whole..block.Rows).CopyTo(tail);
        block.Period.AsSpan(whole..block.Rows).CopyTo(tailPeriods);
        Mark(tail, tailPeriods, whole, count);

        int[] starts = into.UnitStart = Buffers.AtLeast(into.UnitStart, block.Units + 1),
            units = Units = Buffers.AtLeast(Units, block.Units);
        ReadOnlySpan<int> ends = block.UnitStart.AsSpan(1, block.Units),
            counts = upTo;
        int kept = 0,
            previous = 0;
        for (int unit = 0; unit < ends.Length; unit++)
        {
            int end = counts[ends[unit] - 1];
            (units[kept], starts[kept + 1]) = (unit, end);
            kept += (previous - end) >>> 31;
            previous = end;
        }

        into.Units = kept;
    }

    private int Mark(ReadOnlySpan<double> distances, ReadOnlySpan<int> periods, int firstRow, int count)
    {
        ReadOnlySpan<Vector256<double>> xs = MemoryMarshal.Cast<double, Vector256<double>>(distances);
        ReadOnlySpan<Vector128<int>> ts = MemoryMarshal.Cast<int, Vector128<int>>(periods)[..xs.Length],
            places = Places,
            counts = Counts;
        Span<Vector128<int>> running = MemoryMarshal.Cast<int, Vector128<int>>(upTo.AsSpan(firstRow))[..xs.Length];
        Span<int> rows = Rows;
        Vector256<double> least = Vector256.Create(low),
            most = Vector256.Create(high),
            hole = Vector256.Create(design.Hole);
        Vector128<int> weighted = Vector128.Create(design.Sample.WeightedPeriods);
        for (int i = 0; i < xs.Length; i++)
        {
            Vector256<double> x = xs[i];
            Vector256<double> inside =
                Vector256.GreaterThanOrEqual(x, least)
                & Vector256.LessThanOrEqual(x, most)
                & Vector256.GreaterThanOrEqual(Vector256.Abs(x), hole);
            uint pattern =
                inside.ExtractMostSignificantBits() & Vector128.LessThan(ts[i], weighted).ExtractMostSignificantBits();
            (places[(int)pattern] + Vector128.Create(firstRow + Step * i)).CopyTo(rows.Slice(count, Step));
            running[i] = counts[(int)pattern] + Vector128.Create(count);
            count += BitOperations.PopCount(pattern);
        }

        return count;
    }
}
