using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation;

/// <summary>
/// A simulated panel as rows to print. It is drawn on all cores, a few blocks at a time, so that memory stays flat.
/// </summary>
internal static class SampleTable
{
    // Enough to keep every core busy while blocks take unequal times.
    private const int BlocksPerCore = 4;

    public static ResultTable Of(ISimulator model, int units, long seed, Terminal terminal)
    {
        IEnumerable<Row> rows = DrawBlocks(model, units, seed, terminal).SelectMany(RowsOf);
        return ResultTable.Of(rows, Columns(model)) with { Digits = null };
    }

    private static IEnumerable<Field<Row>> Columns(ISimulator model)
    {
        SampleColumns names = model.Columns;
        var treatment = new Field<Row>(names.Treatment, row => row.Treatment);
        yield return new Field<Row>(names.Unit, row => row.Unit + 1L);
        yield return new Field<Row>(names.Period, row => (long)row.Period);
        yield return new Field<Row>(names.Running, row => OrEmpty(row.Running));
        if (model.HasImperfectTakeUp && names.TreatmentComesFirst)
            yield return treatment;
        yield return new Field<Row>(names.Outcome, row => OrEmpty(row.Outcome));
        if (model.HasImperfectTakeUp && !names.TreatmentComesFirst)
            yield return treatment;
        if (names.Covariate is not null)
            yield return new Field<Row>(names.Covariate, row => row.Covariate);

        IReadOnlyList<string> types = model.PatientTypes;
        if (types.Count > 0)
            yield return new Field<Row>(SampleColumns.PatientType, row => types[row.Unit % types.Count]);
    }

    private static double? OrEmpty(double value) => double.IsNaN(value) ? null : value;

    private static IEnumerable<DrawnBlock> DrawBlocks(ISimulator model, int units, long seed, Terminal terminal)
    {
        var parallel = new ParallelOptions { CancellationToken = terminal.Cancellation };
        IEnumerable<UnitRange> ranges = UnitRange.SplitIntoBlocks(units, model.Periods);
        foreach (UnitRange[] batch in ranges.Chunk(BlocksPerCore * Environment.ProcessorCount))
        {
            terminal.Progress($"Simulated {Wording.Count(batch[0].First)} of {Wording.Count(units, "unit")}");
            var drawn = new DrawnBlock[batch.Length];
            Parallel.For(0, batch.Length, parallel, index => drawn[index] = DrawBlock(model, seed, batch[index]));
            foreach (DrawnBlock block in drawn)
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                yield return block;
            }
        }
    }

    private static DrawnBlock DrawBlock(ISimulator model, long seed, UnitRange units)
    {
        PanelBlock block = SimulatedSample.NewBlock(model, units.Count);
        double[] running = new double[units.Count * model.Periods];
        model.Fill(seed, units.First, block, running);
        return new DrawnBlock(units.First, block, running);
    }

    private static IEnumerable<Row> RowsOf(DrawnBlock drawn)
    {
        (int firstUnit, PanelBlock block, double[] running) = drawn;
        for (int unit = 0; unit < block.Units; unit++)
        {
            for (int row = block.UnitStart[unit]; row < block.UnitStart[unit + 1]; row++)
            {
                yield return new Row(
                    firstUnit + unit,
                    block.Period[row],
                    running[row],
                    block.Outcome[row],
                    block.Treatment[row],
                    block.Covariates.Length > 0 ? block.Covariates[0][row] : double.NaN
                );
            }
        }
    }

    /// <summary>A block with its place in the sample and its running variable.</summary>
    private sealed record DrawnBlock(int FirstUnit, PanelBlock Block, double[] Running);

    /// <summary>One period of one unit. Units are numbered from 0 here, and printed from 1.</summary>
    private readonly record struct Row(
        int Unit,
        int Period,
        double Running,
        double Outcome,
        double Treatment,
        double Covariate
    );
}
