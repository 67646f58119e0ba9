using DynRd.Pipeline.Simulation;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Tests.Simulation;

/// <summary>A simulated row.</summary>
internal readonly record struct Drawn(int Period, double Running, double Outcome, double Treatment)
{
    public static Drawn[] From(ISimulator model, int units, long seed = 1, int firstUnit = 0)
    {
        PanelBlock block = SimulatedSample.NewBlock(model, units);
        double[] running = new double[units * model.Periods];
        model.Fill(seed, firstUnit, block, running);
        return
        [
            .. Enumerable
                .Range(0, block.Rows)
                .Select(row => new Drawn(block.Period[row], running[row], block.Outcome[row], block.Treatment[row])),
        ];
    }
}
