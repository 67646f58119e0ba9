using System.Text.Json;
using DynRd.Statistics.Panels;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The type 1 diabetes experiment of Ghosh and Wager's Section 4.2. The defaults are those of their Table 3. Units
/// cycle through the patients.
/// </summary>
internal sealed record GlucoseModel(IReadOnlyList<Patient> Patients, int Days = 4, double Cutoff = 150) : ISimulator
{
    public int Periods => Days * Clock.PeriodsPerDay;

    bool ISimulator.HasImperfectTakeUp => false;

    IReadOnlyList<string> ISimulator.PatientTypes { get; } = [.. Patients.Select(patient => patient.Name)];

    string ISimulator.Settings => JsonSerializer.Serialize(this);

    public void Fill(long seed, int firstUnit, PanelBlock block, double[] running)
    {
        using var protocol = new Protocol(Patients, Days);
        foreach (UnitRange units in UnitRange.Split(block.Units, Lanes.Count))
        {
            protocol.Admit(seed, firstUnit + units.First);
            protocol.Run(Cutoff);
            for (int lane = 0; lane < units.Count; lane++)
                CopyLane(protocol, lane, units.First + lane, block, running);
        }
    }

    private void CopyLane(Protocol protocol, int lane, int unit, PanelBlock block, double[] running)
    {
        int firstRow = unit * Periods;
        for (int period = 0; period < Periods; period++)
        {
            int row = firstRow + period;
            running[row] = protocol.Running(period, lane);
            block.Period[row] = period;
            block.Outcome[row] = protocol.Outcome(period, lane);
            block.Treatment[row] = running[row] >= Cutoff ? 1 : 0;
        }

        block.UnitStart[unit + 1] = firstRow + Periods;
    }
}
