namespace DynRd.Pipeline.Simulation;

/// <summary>What the oracles that simulate have in common.</summary>
internal static class SimulatedTruth
{
    // No sample's seed is derived with this counter.
    private const long OracleCounter = -1;

    /// <summary>The seed of an oracle's trajectories, which are independent of every sample.</summary>
    public static long SeedFrom(long seed) => Draws.Derive(seed, OracleCounter);

    /// <summary>
    /// The mean slopes and their Monte Carlo errors. The strata's sizes are not drawn at random, so only the variance
    /// within each of them counts.
    /// </summary>
    public static Truth Of(double gamma, double cutoff, int periods, SlopeSums[] strata)
    {
        double units = strata.Sum(sums => sums.Count);
        double outcome = strata.Sum(sums => sums.Outcome) / units;
        double treatments = strata.Sum(sums => sums.Treatments) / units;

        double ErrorOfMean(double outcomeWeight, double treatmentWeight)
        {
            double variance = strata.Sum(sums => sums.VarianceOfTotal(outcomeWeight, treatmentWeight));
            return Math.Sqrt(Math.Max(0, variance)) / units;
        }

        // By the delta method, the error of τ = ȳ/ā is that of the mean of (y − τa)/ā.
        double effectError = ErrorOfMean(outcomeWeight: 1, -outcome / treatments) / Math.Abs(treatments);
        return new Truth(gamma, cutoff, periods, outcome, treatments)
        {
            StdError = treatments == 0 ? null : effectError,
            OutcomePerCutoffUnitStdError = ErrorOfMean(outcomeWeight: 1, treatmentWeight: 0),
            TreatmentsPerCutoffUnitStdError = ErrorOfMean(outcomeWeight: 0, treatmentWeight: 1),
        };
    }
}
