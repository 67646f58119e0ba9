using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Panels;

/// <summary>A panel held in memory, for Monte Carlo work. It serves one thread: run replications side by side instead.</summary>
internal sealed class ArraySource : IPanelSource
{
    private readonly PanelBlock[] blocks;
    private readonly CancellationToken cancellation;
    private double? heldGamma;

    /// <param name="blocks">The trajectories. Future sums are written into the blocks' own arrays where those are long enough.</param>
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
        this.blocks =
        [
            .. blocks.Select(block =>
                block with
                {
                    FutureOutcome = Buffers.AtLeast(block.FutureOutcome, block.Rows),
                    FutureTreatment = Buffers.AtLeast(block.FutureTreatment, block.Rows),
                    Covariates = history ? [.. block.Covariates, .. History.Of(block)] : block.Covariates,
                }
            ),
        ];
        var census = new Census(subgroups?.Count ?? 0);
        foreach (PanelBlock block in this.blocks)
            census.Add(block);
        Shape = census.Shape([.. covariates ?? [], .. history ? History.Covariates : []], subgroups ?? []);
    }

    public PanelShape Shape { get; }

    public IPanelSum Sum(double? gamma, Func<IPanelSum> create)
    {
        cancellation.ThrowIfCancellationRequested();
        if (gamma is { } wanted && wanted != heldGamma)
        {
            foreach (PanelBlock block in blocks)
                Discount(block, wanted);
            heldGamma = wanted;
        }

        IPanelSum sum = create();
        foreach (PanelBlock block in blocks)
            sum.Add(block);
        return sum;
    }

    private static void Discount(PanelBlock block, double gamma)
    {
        (int[] period, double[] y, double[] a) = (block.Period, block.Outcome, block.Treatment);
        (double[] futureY, double[] futureA) = (block.FutureOutcome, block.FutureTreatment);
        for (int unit = 0; unit < block.Units; unit++)
        {
            DiscountedSum outcome = default,
                treatment = default;
            for (int row = block.UnitStart[unit + 1] - 1, first = block.UnitStart[unit]; row >= first; row--)
            {
                futureY[row] = outcome.Add(y[row], period[row], gamma);
                futureA[row] = treatment.Add(a[row], period[row], gamma);
            }
        }
    }
}
