using DynRd.Statistics.Numerics;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// Sums the slopes (V(c − h) − V(c + h)) / 2h of trajectories, for each cell of a grid and each patient. V is a
/// trajectory's discounted outcome or treatments, and h the step. It serves one thread.
/// </summary>
internal sealed class CentralDifferences : IDisposable
{
    private readonly OracleGrid grid;
    private readonly double step;
    private readonly int patients;
    private readonly Protocol protocol;

    // V by lane and horizon, for each cutoff that is run. Neighbouring cutoffs of the grid can share a run.
    private readonly Dictionary<double, DiscountedTotals[,]> valuesByCutoff = [];

    // One lane's periods in the latest run.
    private readonly double[] outcomes;
    private readonly double[] treatments;

    public CentralDifferences(IReadOnlyList<Patient> cohort, OracleGrid grid, double step)
    {
        this.grid = grid;
        this.step = step;
        patients = cohort.Count;
        protocol = new Protocol(cohort, grid.MostDays);
        outcomes = new double[grid.MostDays * Clock.PeriodsPerDay];
        treatments = new double[outcomes.Length];
        Sums = new SlopeSums[grid.Horizons.Count, grid.Cutoffs.Count, patients];
        foreach (double cutoff in grid.Cutoffs)
        {
            valuesByCutoff[cutoff - step] = new DiscountedTotals[Lanes.Count, grid.Horizons.Count];
            valuesByCutoff[cutoff + step] = new DiscountedTotals[Lanes.Count, grid.Horizons.Count];
        }
    }

    /// <summary>By horizon, cutoff and patient.</summary>
    public SlopeSums[,,] Sums { get; }

    /// <summary>Adds as many units as a vector has lanes, or fewer.</summary>
    public void Add(long seed, UnitRange units, CancellationToken cancellation)
    {
        protocol.Admit(seed, units.First);
        foreach ((double cutoff, DiscountedTotals[,] values) in valuesByCutoff)
        {
            cancellation.ThrowIfCancellationRequested();
            protocol.Run(cutoff);
            for (int lane = 0; lane < units.Count; lane++)
                Discount(cutoff, lane, values);
        }

        foreach ((int horizon, int cutoff) in grid.Cells)
            AddSlopes(horizon, cutoff, units);
    }

    public void Dispose() => protocol.Dispose();

    private void Discount(double cutoff, int lane, DiscountedTotals[,] values)
    {
        for (int period = 0; period < outcomes.Length; period++)
        {
            outcomes[period] = protocol.Outcome(period, lane);
            treatments[period] = protocol.Running(period, lane) >= cutoff ? 1 : 0;
        }

        for (int horizon = 0; horizon < grid.Horizons.Count; horizon++)
        {
            double[] discounts = grid.Horizons[horizon].Discounts;
            values[lane, horizon] = new DiscountedTotals(
                Vectors.Dot(discounts, outcomes.AsSpan(0, discounts.Length)),
                Vectors.Dot(discounts, treatments.AsSpan(0, discounts.Length))
            );
        }
    }

    private void AddSlopes(int horizon, int cutoff, UnitRange units)
    {
        DiscountedTotals[,] lowerValues = valuesByCutoff[grid.Cutoffs[cutoff] - step];
        DiscountedTotals[,] upperValues = valuesByCutoff[grid.Cutoffs[cutoff] + step];
        for (int lane = 0; lane < units.Count; lane++)
        {
            DiscountedTotals lower = lowerValues[lane, horizon];
            DiscountedTotals upper = upperValues[lane, horizon];
            int patient = (units.First + lane) % patients;
            Sums[horizon, cutoff, patient] += SlopeSums.Of(
                (lower.Outcome - upper.Outcome) / (2 * step),
                (lower.Treatments - upper.Treatments) / (2 * step)
            );
        }
    }

    /// <summary>Σₜ γᵗ Yₜ and Σₜ γᵗ Aₜ of one trajectory.</summary>
    private readonly record struct DiscountedTotals(double Outcome, double Treatments);
}
