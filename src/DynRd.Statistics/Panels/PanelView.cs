using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Panels;

/// <summary>Turns a block into another, which lasts until the next call.</summary>
internal delegate PanelBlock BlockMap(PanelBlock block);

/// <summary>A source seen through a change to each block. <paramref name="createMap"/> is called once for each thread's sum.</summary>
internal sealed class PanelView(IPanelSource source, Func<BlockMap> createMap, PanelShape? shape = null) : IPanelSource
{
    public PanelShape Shape => shape ?? source.Shape;

    /// <summary>The same rows with other distances, which <paramref name="change"/> writes over a copy of the block's own.</summary>
    public static PanelView WithDistances(IPanelSource source, Action<PanelBlock, Span<double>> change) =>
        new(source, () =>
        {
            double[] distances = [];
            return block =>
            {
                Span<double> copy = Buffers.Take(ref distances, block.Rows);
                block.Distance.AsSpan(0, block.Rows).CopyTo(copy);
                change(block, copy);
                return block with { Distance = distances };
            };
        });

    public IPanelSum Sum(double? gamma, Func<IPanelSum> create) =>
        ((Mapped)source.Sum(gamma, () => new Mapped(createMap(), create()))).Inner;

    private sealed class Mapped(BlockMap map, IPanelSum inner) : IPanelSum<Mapped>
    {
        public IPanelSum Inner => inner;

        public void Add(PanelBlock block)
        {
            if (map(block) is { Units: > 0 } mapped)
                inner.Add(mapped);
        }

        public void Merge(Mapped other) => inner.Merge(other.Inner);
    }
}
