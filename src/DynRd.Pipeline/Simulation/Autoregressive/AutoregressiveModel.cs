using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation.Autoregressive;

/// <summary>The model of Ghosh and Wager's Tables 1 and 2. The defaults are their Setting 1.</summary>
internal sealed record AutoregressiveModel : ISimulator
{
    public int Periods { get; init; } = 12;

    public double Cutoff { get; init; } = 110;

    public double Mean { get; init; } = 100;

    public double Persistence { get; init; } = 0.9;

    public double Noise { get; init; } = 4;

    public double Drift { get; init; }

    public double Strength { get; init; } = 0.1;

    /// <summary>The standard deviation of the first reading; null for that of the untreated process in the long run.</summary>
    public double? StartSd { get; init; }

    public double TakeUpAbove { get; init; } = 1;

    public double TakeUpBelow { get; init; }

    public double Curvature { get; init; }

    public RecordingFaults Faults { get; init; } = new();

    [JsonIgnore]
    public double StartSpread => StartSd ?? Noise / Math.Sqrt(1 - Persistence * Persistence);

    bool ISimulator.HasImperfectTakeUp => TakeUpAbove != 1 || TakeUpBelow != 0;

    IReadOnlyList<string> ISimulator.PatientTypes => [];

    string ISimulator.Settings => JsonSerializer.Serialize(this);

    /// <summary>E[Zₜ₊₁] = μ + δ(t+1) + ρ(Zₜ − μ) − θ Aₜ max(Zₜ − μ, 0).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ExpectedNext(int period, double level, double treatment) =>
        Mean
        + Drift * (period + 1)
        + Persistence * (level - Mean)
        - Strength * treatment * double.MaxNative(level - Mean, 0);

    /// <summary>Yₜ = −Zₜ₊₁ + κ x|x|, x = Zₜ − c. The bend belongs to the outcome: it stays put when the oracle moves the cutoff.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Outcome(double level, double next) => Curvature * (level - Cutoff) * Math.Abs(level - Cutoff) - next;

    public void Fill(long seed, int firstUnit, PanelBlock block, double[] running)
    {
        (int[] periods, double[] outcomes, double[] treatments) = (block.Period, block.Outcome, block.Treatment);
        bool plain = Faults == new RecordingFaults() && !((ISimulator)this).HasImperfectTakeUp;
        double spread = StartSpread;
        int row = 0;
        for (int unit = 0; unit < block.Units; unit++)
        {
            var draws = new Draws(seed, firstUnit + unit);
            double level = Mean + spread * draws.Normal();
            for (int period = 0; period < Periods; period++)
            {
                double reading = plain ? level : Faults.Record(level, Cutoff, ref draws);
                bool treated = plain ? reading >= Cutoff : draws.Chance(reading >= Cutoff ? TakeUpAbove : TakeUpBelow);
                double treatment = Unsafe.BitCast<bool, byte>(treated); // A branch here is mispredicted.
                double next = ExpectedNext(period, level, treatment) + Noise * draws.Normal();
                (periods[row], running[row], treatments[row], outcomes[row]) = (
                    period,
                    reading,
                    treatment,
                    Outcome(level, next)
                );
                row++;
                level = next;
                if (!plain && Faults.Leaves(treated, ref draws))
                    break;
            }

            block.UnitStart[unit + 1] = row;
        }
    }
}
