using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation;

/// <summary>Room for one simulated panel, which each draw overwrites. It serves one thread.</summary>
internal sealed class Sample
{
    public const string PatientType = "patient_type";

    // A multiple of the glucose model's vector width, but fixed: the blocks set the order in which sums are rounded.
    private const int UnitMultiple = 8;

    private readonly ISimulator model;
    private readonly PanelBlock[] blocks;
    private readonly double[] running;

    public Sample(ISimulator model, int units)
    {
        this.model = model;
        int size = UnitsPerBlock(model);
        blocks =
        [
            .. Enumerable
                .Range(0, (units + size - 1) / size)
                .Select(b => NewBlock(model, Math.Min(size, units - b * size))),
        ];
        running = new double[size * model.Periods];
    }

    public static int UnitsPerBlock(ISimulator model) =>
        Math.Max(1, PanelBlock.TargetRows / model.Periods / UnitMultiple) * UnitMultiple;

    public static PanelBlock NewBlock(ISimulator model, int units)
    {
        int rows = units * model.Periods;
        return new()
        {
            Units = units,
            UnitStart = new int[units + 1],
            Period = new int[rows],
            Distance = new double[rows],
            Outcome = new double[rows],
            Treatment = new double[rows],
            FutureOutcome = new double[rows],
            FutureTreatment = new double[rows],
            Covariates = model.PatientTypes.Count > 0 ? [new double[rows]] : [],
        };
    }

    public void Draw(long seed, CancellationToken cancellation)
    {
        int firstUnit = 0;
        foreach (PanelBlock block in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            model.Fill(seed, firstUnit, block, running);
            double cutoff = model.Cutoff;
            Span<double> distance = block.Distance.AsSpan(0, block.Rows);
            for (int row = 0; row < distance.Length; row++)
                distance[row] = Distances.Of(running[row], cutoff, Rule.Ge);
            if (block.Covariates is [double[] type])
            {
                for (int unit = 0; unit < block.Units; unit++)
                {
                    type.AsSpan(block.UnitStart[unit]..block.UnitStart[unit + 1])
                        .Fill((firstUnit + unit) % model.PatientTypes.Count);
                }
            }

            firstUnit += block.Units;
        }
    }

    /// <summary>The latest draw, with the covariates that the options ask for. Sources share their future sums: use only the newest.</summary>
    public ArraySource Source(EstimateOptions options, CancellationToken cancellation) =>
        options.Factors.Count > 0
            ? new(blocks, [new(PatientType, model.PatientTypes.Count)], options.History, cancellation: cancellation)
            : new(
                blocks.Select(block => block with { Covariates = [] }),
                history: options.History,
                cancellation: cancellation
            );
}
