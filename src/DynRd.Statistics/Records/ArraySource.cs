using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Records;

/// <summary>
/// A panel held in memory, for Monte Carlo work. It serves one thread: run replications side by side.
/// </summary>
internal sealed class ArraySource : IEditablePanel
{
    private readonly PanelBlock[] blocks;
    private readonly CancellationToken cancellation;
    private double? heldGamma;

    /// <param name="blocks">
    /// Clean trajectories. Future sums overwrite the blocks' own where those are long enough.
    /// </param>
    /// <param name="shape">What they hold.</param>
    /// <param name="cancellation">Stops a pass.</param>
    public ArraySource(IEnumerable<PanelBlock> blocks, PanelShape shape, CancellationToken cancellation)
    {
        this.blocks = [.. blocks];
        this.cancellation = cancellation;
        Shape = shape;
    }

    public PanelShape Shape { get; set; }

    public IPanelSource? BeforeDropping { get; init; }

    public IPanelSum Sum(double? gamma, Func<IPanelSum> create)
    {
        cancellation.ThrowIfCancellationRequested();
        if (gamma is { } wanted && wanted != heldGamma)
        {
            for (int number = 0; number < blocks.Length; number++)
                blocks[number] = WithFutureSums(blocks[number], wanted);
            heldGamma = wanted;
        }

        IPanelSum sum = create();
        foreach (PanelBlock block in blocks)
            sum.Add(block);
        return sum;
    }

    // Each block gets a map of its own, whose scratch columns it then keeps.
    public void Rewrite(Func<BlockMap> createMap)
    {
        for (int number = 0; number < blocks.Length; number++)
            blocks[number] = createMap()(blocks[number]);
    }

    private static PanelBlock WithFutureSums(PanelBlock block, double gamma)
    {
        foreach (PanelColumn column in PanelColumn.FutureSums)
        {
            if (column.SumOf is not { } summed || !block.Has(summed))
                continue;
            block = block.With(column, Buffers.AtLeast(block[column], block.Rows));
            Discount(block, block[summed], gamma, into: block[column]);
        }

        return block;
    }

    private static void Discount(PanelBlock block, double[] values, double gamma, double[] into)
    {
        int[] period = block.Period;
        for (int unit = 0; unit < block.Units; unit++)
        {
            DiscountedSum sum = default;
            int first = block.UnitStart[unit];
            for (int row = block.LastRowOf(unit); row >= first; row--)
                into[row] = sum.Add(values[row], period[row], gamma);
        }
    }
}
