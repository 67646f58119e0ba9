using DynRd.Statistics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Records;

namespace DynRd.Pipeline.Simulation;

/// <summary>Room for one simulated panel, which each draw overwrites. It serves one thread.</summary>
internal sealed class SimulatedSample
{
    private readonly ISimulator model;
    private readonly PanelBlock[] blocks;

    // The running variable of the block being drawn, until it has been turned into distances.
    private readonly double[] running;

    public SimulatedSample(ISimulator model, int units)
    {
        this.model = model;
        blocks = [.. UnitRange.SplitIntoBlocks(units, model.Periods).Select(range => NewBlock(model, range.Count))];
        running = new double[blocks.Max(block => block.Units) * model.Periods];
    }

    /// <summary>An empty block with room for the longest trajectories that a model can draw.</summary>
    public static PanelBlock NewBlock(ISimulator model, int units)
    {
        int rows = units * model.Periods;
        bool hasCovariate = model.PatientTypes.Count > 0 || model.Columns.Covariate is not null;
        return PanelBlock.Allocate(units, rows) with { Covariates = hasCovariate ? [new double[rows]] : [] };
    }

    public void Draw(long seed, CancellationToken cancellation)
    {
        int firstUnit = 0;
        foreach (PanelBlock block in blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            model.Fill(seed, firstUnit, block, running);
            FillDistances(block);
            if (model.PatientTypes.Count > 0)
                FillPatientTypes(block, firstUnit, block.Covariates[0]);
            firstUnit += block.Units;
        }
    }

    /// <summary>
    /// The latest draw, with the covariates that the options ask for. Sources share their future sums: use only the
    /// newest.
    /// </summary>
    /// <exception cref="DynRdException">The options leave no row or no outcome.</exception>
    public ArraySource Source(EstimateOptions options, CancellationToken cancellation)
    {
        if (options.Factors.Count > 0)
        {
            var patientType = new Covariate(SampleColumns.PatientType, model.PatientTypes.Count);
            return new ArrayPanel(blocks) { Covariates = [patientType] }.Prepare(options, cancellation);
        }

        if (options.Covariates.Count > 0 && model.Columns.Covariate is { } name)
            return new ArrayPanel(blocks) { Covariates = [new Covariate(name)] }.Prepare(options, cancellation);

        IEnumerable<PanelBlock> withoutCovariates = blocks.Select(block => block with { Covariates = [] });
        return new ArrayPanel([.. withoutCovariates]).Prepare(options, cancellation);
    }

    private void FillDistances(PanelBlock block)
    {
        double cutoff = model.Cutoff;
        Span<double> distances = block.Distance.AsSpan(0, block.Rows);
        for (int row = 0; row < distances.Length; row++)
            distances[row] = Distances.Of(running[row], cutoff, Rule.Ge);
    }

    private void FillPatientTypes(PanelBlock block, int firstUnit, double[] patientTypes)
    {
        for (int unit = 0; unit < block.Units; unit++)
        {
            Span<double> rows = patientTypes.AsSpan(block.UnitStart[unit]..block.UnitStart[unit + 1]);
            rows.Fill((firstUnit + unit) % model.PatientTypes.Count);
        }
    }
}
