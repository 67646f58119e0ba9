using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Panels;

/// <summary>Turns a block into another, which lasts until the next call.</summary>
internal delegate PanelBlock BlockMap(PanelBlock block);

/// <summary>A source seen through a change to each block.</summary>
/// <param name="source">The rows as they are.</param>
/// <param name="createMap">Called once for each thread's sum, so that a map may have scratch arrays.</param>
/// <param name="shape">The view's shape, if it is not the source's.</param>
internal sealed class PanelView(IPanelSource source, Func<BlockMap> createMap, PanelShape? shape = null) : IPanelSource
{
    public PanelShape Shape => shape ?? source.Shape;

    /// <summary>
    /// The same rows with one column changed: <paramref name="change"/> edits a copy of the block's own.
    /// </summary>
    public static PanelView Changing(IPanelSource source, PanelColumn column, Action<PanelBlock, Span<double>> change)
    {
        BlockMap CreateMap()
        {
            double[] scratch = [];
            return block =>
            {
                Span<double> copy = Buffers.Take(ref scratch, block.Rows);
                block[column].AsSpan(0, block.Rows).CopyTo(copy);
                change(block, copy);
                return block.With(column, scratch);
            };
        }

        return new PanelView(source, CreateMap);
    }

    public IPanelSum Sum(double? gamma, Func<IPanelSum> create)
    {
        var sum = (MappedSum)source.Sum(gamma, () => new MappedSum(createMap(), create()));
        return sum.Inner;
    }

    private sealed class MappedSum(BlockMap map, IPanelSum inner) : IPanelSum<MappedSum>
    {
        public IPanelSum Inner => inner;

        public void Add(PanelBlock block)
        {
            PanelBlock mapped = map(block);
            if (mapped.Units > 0)
                inner.Add(mapped);
        }

        public void Merge(MappedSum other) => inner.Merge(other.Inner);
    }
}
