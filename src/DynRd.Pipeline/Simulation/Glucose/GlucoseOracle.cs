using DynRd.Pipeline.Hosting;
using DynRd.Statistics;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The true effects by finite differences, as in Ghosh and Wager's Section 4.2. Each trajectory is run at the cutoff
/// minus <paramref name="Step"/> and plus it, with the same meals and sensor error, so that most of its noise cancels.
/// </summary>
internal sealed record GlucoseOracle(
    IReadOnlyList<Patient> Patients,
    int Units,
    long Seed,
    double Step = GlucoseOracle.DefaultStep
)
{
    public const int DefaultUnits = 10_000;

    /// <summary>The distance between the paper's cutoffs, in mg/dL.</summary>
    public const double DefaultStep = 5;

    // The most pieces that the work is cut into. It is fixed, since they set the order in which sums are rounded.
    private const int Slices = 64;

    // A variance needs two trajectories of each patient.
    private const int FewestCycles = 2;

    /// <summary>One truth for each number of days, discount factor and cutoff, in that order.</summary>
    public Truth[] At(double[] cutoffs, int[] days, double[] gammas, int threads, Terminal terminal)
    {
        var grid = new OracleGrid(cutoffs, days, gammas);
        SlopeSums[][,,] slices = SumSlices(grid, threads, terminal);
        List<Truth> truths = [];
        foreach ((int horizon, int cutoff) in grid.Cells)
        {
            SlopeSums[] byPatient = MergeSlices(slices, horizon, cutoff);
            truths.Add(Summarise(grid.Horizons[horizon], grid.Cutoffs[cutoff], byPatient));
        }

        return [.. truths];
    }

    private SlopeSums[][,,] SumSlices(OracleGrid grid, int threads, Terminal terminal)
    {
        // A whole number of cycles weighs the patients equally.
        int cycles = Math.Max(FewestCycles, (Units + Patients.Count - 1) / Patients.Count);
        int units = cycles * Patients.Count;
        int unitsPerSlice = (units / (Slices * UnitRange.Multiple) + 1) * UnitRange.Multiple;
        UnitRange[] slices = [.. UnitRange.Split(units, unitsPerSlice)];
        long seed = SimulatedTruth.SeedFrom(Seed);
        int finished = 0;

        SlopeSums[,,] Sum(UnitRange slice)
        {
            using var differences = new CentralDifferences(Patients, grid, Step);
            for (int first = slice.First; first < slice.End; first += Lanes.Count)
            {
                var vector = new UnitRange(first, Math.Min(Lanes.Count, slice.End - first));
                differences.Add(seed, vector, terminal.Cancellation);
                int soFar = Interlocked.Add(ref finished, vector.Count);
                terminal.Progress($"Oracle: {Wording.Count(soFar)} of {Wording.Count(units)} trajectories");
            }

            return differences.Sums;
        }

        var sums = new SlopeSums[slices.Length][,,];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads,
            CancellationToken = terminal.Cancellation,
        };
        Parallel.For(0, slices.Length, parallel, index => sums[index] = Sum(slices[index]));
        return sums;
    }

    /// <summary>One cell's sums for each patient.</summary>
    private SlopeSums[] MergeSlices(SlopeSums[][,,] slices, int horizon, int cutoff)
    {
        var byPatient = new SlopeSums[Patients.Count];
        foreach (SlopeSums[,,] slice in slices)
        {
            for (int patient = 0; patient < byPatient.Length; patient++)
                byPatient[patient] += slice[horizon, cutoff, patient];
        }

        return byPatient;
    }

    private static Truth Summarise(Horizon horizon, double cutoff, SlopeSums[] byPatient)
    {
        int periods = horizon.Days * Clock.PeriodsPerDay;
        return SimulatedTruth.Of(horizon.Gamma, cutoff, periods, strata: byPatient) with
        {
            Days = horizon.Days,

            // A correction is given after its period's outcome.
            StaticTarget = 0,
        };
    }
}
