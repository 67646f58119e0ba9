using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation.Autoregressive;

/// <summary>
/// The model of Ghosh and Wager's Section 4.1, behind their Tables 1 and 2. The defaults are their Setting 1. A unit
/// has a true level Z, and the rule acts on its reading, which differs from the level only under recording faults.
/// </summary>
internal sealed record AutoregressiveModel : ISimulator
{
    /// <summary>T.</summary>
    public int Periods { get; init; } = 12;

    /// <summary>c.</summary>
    public double Cutoff { get; init; } = 110;

    /// <summary>μ, the level that units return to.</summary>
    public double Mean { get; init; } = 100;

    /// <summary>ρ, the share of the distance from the mean that lasts a period.</summary>
    public double Persistence { get; init; } = 0.9;

    /// <summary>σ, the standard deviation of each period's shock.</summary>
    public double Noise { get; init; } = 4;

    /// <summary>δ, which is 1 in Setting 2.</summary>
    public double Drift { get; init; }

    /// <summary>θ, the share of the excess over the mean that treatment removes.</summary>
    public double Strength { get; init; } = 0.1;

    /// <summary>The standard deviation of Z₀; null for that of the untreated process in the long run.</summary>
    public double? StartSd { get; init; }

    /// <summary>The chance of treatment at or above the cutoff.</summary>
    public double TakeUpAbove { get; init; } = 1;

    /// <summary>The chance of treatment below the cutoff.</summary>
    public double TakeUpBelow { get; init; }

    /// <summary>κ, which bends the outcome. The paper has none.</summary>
    public double Curvature { get; init; }

    public RecordingFaults Faults { get; init; } = new();

    /// <summary>The standard deviation that Z₀ is drawn with: σ/√(1 − ρ²) unless another is given.</summary>
    [JsonIgnore]
    public double StartSpread => StartSd ?? Noise / Math.Sqrt(1 - Persistence * Persistence);

    [JsonIgnore]
    public bool HasImperfectTakeUp => TakeUpAbove != 1 || TakeUpBelow != 0;

    IReadOnlyList<string> ISimulator.PatientTypes => [];

    string ISimulator.Settings => JsonSerializer.Serialize(this);

    /// <summary>
    /// E[Zₜ₊₁] = μ + δ(t + 1) + ρ(Zₜ − μ) − θ Aₜ max(Zₜ − μ, 0). Section 4.1 prints a constant drift δ, but its tables
    /// come from this growing one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ExpectedNext(int period, double level, double treatment)
    {
        double excess = level - Mean;
        double removed = Strength * treatment * double.MaxNative(excess, 0);
        return Mean + Drift * (period + 1) + Persistence * excess - removed;
    }

    /// <summary>
    /// Yₜ = −Zₜ₊₁ as in Section 4.1, plus κ x|x| with x = Zₜ − c. The bend belongs to the outcome: it stays put when
    /// the oracle moves the cutoff.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Outcome(double level, double nextLevel)
    {
        double distance = level - Cutoff;
        return Curvature * distance * Math.Abs(distance) - nextLevel;
    }

    /// <summary>The chance of treatment at a reading.</summary>
    public double TakeUp(double reading) => reading >= Cutoff ? TakeUpAbove : TakeUpBelow;

    public void Fill(long seed, int firstUnit, PanelBlock block, double[] running)
    {
        int[] periods = block.Period;
        double[] outcomes = block.Outcome;
        double[] treatments = block.Treatment;
        double spread = StartSpread;

        // The paper's own design skips the steps for faults and take-up, which would draw and change nothing.
        bool isPlain = Faults == new RecordingFaults() && !HasImperfectTakeUp;
        int row = 0;
        for (int unit = 0; unit < block.Units; unit++)
        {
            var draws = new Draws(seed, firstUnit + unit);
            double level = Mean + spread * draws.Normal();
            for (int period = 0; period < Periods; period++)
            {
                double reading = isPlain ? level : Faults.Record(level, Cutoff, ref draws);
                bool isTreated = isPlain ? reading >= Cutoff : draws.Chance(TakeUp(reading));

                // 1 or 0 without a branch, which the processor would often mispredict.
                double treatment = Unsafe.BitCast<bool, byte>(isTreated);
                double nextLevel = ExpectedNext(period, level, treatment) + Noise * draws.Normal();
                periods[row] = period;
                running[row] = reading;
                treatments[row] = treatment;
                outcomes[row] = Outcome(level, nextLevel);
                row++;
                level = nextLevel;
                if (!isPlain && Faults.Leaves(isTreated, ref draws))
                    break;
            }

            block.UnitStart[unit + 1] = row;
        }
    }
}
