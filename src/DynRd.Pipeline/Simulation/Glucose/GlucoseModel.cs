using System.Numerics;
using System.Text.Json;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>The type 1 diabetes experiment of Ghosh and Wager's Table 3. Units cycle through the patients.</summary>
internal sealed record GlucoseModel(IReadOnlyList<Patient> Patients, int Days = 4, double Cutoff = 150) : ISimulator
{
    public int Periods => Days * Scenario.PeriodsPerDay;

    bool ISimulator.HasImperfectTakeUp => false;

    IReadOnlyList<string> ISimulator.PatientTypes { get; } = [.. Patients.Select(patient => patient.Name)];

    string ISimulator.Settings => JsonSerializer.Serialize(this);

    public void Fill(long seed, int firstUnit, PanelBlock block, double[] running)
    {
        using var protocol = new Protocol(Patients, Days);
        for (int unit = 0, row = 0; unit < block.Units; unit++)
        {
            int lane = unit % Vector<float>.Count;
            if (lane == 0)
            {
                protocol.Admit(seed, firstUnit + unit);
                protocol.Run(Cutoff);
            }

            for (int period = 0; period < Periods; period++, row++)
            {
                (block.Period[row], running[row], block.Outcome[row]) = (
                    period,
                    protocol.Running(period, lane),
                    protocol.Outcome(period, lane)
                );
                block.Treatment[row] = running[row] >= Cutoff ? 1 : 0;
            }

            block.UnitStart[unit + 1] = row;
        }
    }
}
