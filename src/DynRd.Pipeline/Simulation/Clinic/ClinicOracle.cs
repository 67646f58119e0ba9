using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation.Clinic;

/// <summary>
/// The true effects by central differences. Each patient lives twice with the same luck, at the cutoff minus
/// <paramref name="Step"/> and plus it. The outcome is a later year's eGFR, seen or not, while the patient is followed.
/// </summary>
internal sealed record ClinicOracle(Visits Visits, int Units, long Seed, double Step = ClinicOracle.DefaultStep)
{
    /// <summary>Enough for a Monte Carlo error of about a thousandth of the effect.</summary>
    public const int DefaultUnits = 1_000_000;

    /// <summary>A seventh of the spread of the readings.</summary>
    public const double DefaultStep = 0.05;

    // Fixed, since the slices set the order in which sums are rounded.
    private const int UnitsPerSlice = 1 << 15;

    /// <summary>One truth for each discount factor.</summary>
    /// <param name="gammas">The discount factors.</param>
    /// <param name="lead">The years from a decision to its outcome.</param>
    /// <param name="threads">The most cores to use.</param>
    /// <param name="terminal">Shows progress, and can stop the work.</param>
    public Truth[] At(double[] gammas, int lead, int threads, Terminal terminal)
    {
        var total = new ClinicDifferences(gammas, lead, Step);
        foreach (ClinicDifferences slice in SumSlices(gammas, lead, threads, terminal))
            total.Merge(slice);

        FirstPeriodJumps firstYear = total.FirstYearJumps();
        Truth TruthAt(double gamma, SlopeSums slopes) =>
            SimulatedTruth.Of(gamma, ClinicPatient.Cutoff, ClinicPatient.MostYears - lead, [slopes]) with
            {
                StaticTarget = lead == 0 ? 0 : ClinicPatient.FirstGain,
                NaiveTarget = firstYear.NaiveTarget(gamma),
                RecursiveTarget = firstYear.RecursiveTarget(gamma),
            };

        return [.. gammas.Zip(total.Slopes, TruthAt)];
    }

    private ClinicDifferences[] SumSlices(double[] gammas, int lead, int threads, Terminal terminal)
    {
        long seed = SimulatedTruth.SeedFrom(Seed);
        int finished = 0;

        ClinicDifferences Sum(UnitRange slice)
        {
            var differences = new ClinicDifferences(gammas, lead, Step);
            for (int unit = slice.First; unit < slice.End; unit++)
                differences.Add(new ClinicPatient(seed, unit, Visits));
            int soFar = Interlocked.Add(ref finished, slice.Count);
            terminal.Progress($"Oracle: {Wording.Count(soFar)} of {Wording.Count(Units)} trajectories");
            return differences;
        }

        UnitRange[] slices = [.. UnitRange.Split(Units, UnitsPerSlice)];
        var sums = new ClinicDifferences[slices.Length];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads,
            CancellationToken = terminal.Cancellation,
        };
        Parallel.For(0, slices.Length, parallel, index => sums[index] = Sum(slices[index]));
        return sums;
    }
}
