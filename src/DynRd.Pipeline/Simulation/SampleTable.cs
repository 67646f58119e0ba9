using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation;

/// <summary>A simulated panel as rows to print, drawn on all cores a few blocks at a time so that memory stays flat.</summary>
internal static class SampleTable
{
    public static ResultTable Of(ISimulator model, int units, long seed, Terminal terminal)
    {
        List<string> columns = ["unit", "period", "running", "outcome"];
        if (model.HasImperfectTakeUp)
            columns.Add("treatment");
        if (model.PatientTypes.Count > 0)
            columns.Add(Sample.PatientType);
        return new(columns, Rows(model, units, seed, columns.Count, terminal));
    }

    private static IEnumerable<object?[]> Rows(ISimulator model, int units, long seed, int width, Terminal terminal)
    {
        int size = Sample.UnitsPerBlock(model);
        IEnumerable<int> firstUnits = Enumerable.Range(0, (units + size - 1) / size).Select(block => block * size);
        foreach (int[] wave in firstUnits.Chunk(4 * Environment.ProcessorCount))
        {
            terminal.Progress(
                $"Simulated {Statistics.Wording.Count(wave[0])} of {Statistics.Wording.Count(units, "unit")}"
            );
            var drawn = new (PanelBlock Block, double[] Running)[wave.Length];
            Parallel.For(0, wave.Length, new() { CancellationToken = terminal.Cancellation }, b =>
            {
                drawn[b] = (Sample.NewBlock(model, Math.Min(size, units - wave[b])), new double[size * model.Periods]);
                model.Fill(seed, wave[b], drawn[b].Block, drawn[b].Running);
            });

            foreach ((int firstUnit, (PanelBlock block, double[] running)) in wave.Zip(drawn))
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                for (int row = 0, unit = 0; row < block.Rows; row++)
                {
                    if (row == block.UnitStart[unit + 1])
                        unit++;
                    object?[] cells = new object?[width];
                    (cells[0], cells[1]) = (firstUnit + unit + 1L, (long)block.Period[row]);
                    (cells[2], cells[3]) = (double.IsNaN(running[row]) ? null : running[row], block.Outcome[row]);
                    if (model.HasImperfectTakeUp)
                        cells[4] = block.Treatment[row];
                    if (model.PatientTypes.Count > 0)
                        cells[^1] = model.PatientTypes[(firstUnit + unit) % model.PatientTypes.Count];
                    yield return cells;
                }
            }
        }
    }
}
