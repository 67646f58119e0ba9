using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Panels;

/// <summary>
/// A panel held in memory, for Monte Carlo work. It serves one thread: run replications side by side.
/// </summary>
internal sealed class ArraySource : IPanelSource
{
    private readonly PanelBlock[] blocks;
    private readonly CancellationToken cancellation;
    private double? heldGamma;

    /// <param name="blocks">
    /// The trajectories. Future sums overwrite the blocks' own where those are long enough.
    /// </param>
    /// <param name="covariates">What the blocks' covariate columns are.</param>
    /// <param name="history">Whether to add the <see cref="History"/> covariates.</param>
    /// <param name="subgroups">The labels that the blocks' subgroup numbers stand for.</param>
    /// <param name="cancellation">Stops a pass.</param>
    public ArraySource(
        IEnumerable<PanelBlock> blocks,
        IReadOnlyList<Covariate>? covariates = null,
        bool history = false,
        IReadOnlyList<string>? subgroups = null,
        CancellationToken cancellation = default
    )
    {
        this.cancellation = cancellation;
        covariates ??= [];
        subgroups ??= [];
        if (history)
        {
            blocks = blocks.Select(block => block with { Covariates = [.. block.Covariates, .. History.Of(block)] });
            covariates = [.. covariates, .. History.Covariates];
        }

        this.blocks = [.. blocks.Select(WithRoomForSums)];
        var counter = new ShapeCounter(subgroups.Count);
        foreach (PanelBlock block in this.blocks)
            counter.Add(block);
        Shape = counter.Shape(covariates, subgroups);
    }

    public PanelShape Shape { get; }

    public IPanelSum Sum(double? gamma, Func<IPanelSum> create)
    {
        cancellation.ThrowIfCancellationRequested();
        if (gamma is { } wanted && wanted != heldGamma)
        {
            foreach (PanelBlock block in blocks)
            {
                foreach (PanelColumn column in PanelColumn.FutureSums)
                    Discount(block, block[column.SumOf!], wanted, into: block[column]);
            }

            heldGamma = wanted;
        }

        IPanelSum sum = create();
        foreach (PanelBlock block in blocks)
            sum.Add(block);
        return sum;
    }

    private static PanelBlock WithRoomForSums(PanelBlock block)
    {
        foreach (PanelColumn column in PanelColumn.FutureSums)
            block = block.With(column, Buffers.AtLeast(block[column], block.Rows));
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
