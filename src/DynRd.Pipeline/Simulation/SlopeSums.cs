namespace DynRd.Pipeline.Simulation;

/// <summary>
/// Sums over trajectories of two slopes and their products: y, the discounted outcome that a trajectory gains when the
/// cutoff falls by 1, and a, the discounted treatments that it gains.
/// </summary>
internal readonly record struct SlopeSums(
    double Count,
    double Outcome,
    double Treatments,
    double OutcomeSquares,
    double TreatmentSquares,
    double Products
)
{
    /// <summary>The sums of a single trajectory.</summary>
    public static SlopeSums Of(double outcome, double treatments) =>
        new(Count: 1, outcome, treatments, outcome * outcome, treatments * treatments, outcome * treatments);

    public static SlopeSums operator +(SlopeSums first, SlopeSums second) =>
        new(
            first.Count + second.Count,
            first.Outcome + second.Outcome,
            first.Treatments + second.Treatments,
            first.OutcomeSquares + second.OutcomeSquares,
            first.TreatmentSquares + second.TreatmentSquares,
            first.Products + second.Products
        );

    /// <summary>The variance of the total of x = p·y + q·a, estimated as (n Σx² − (Σx)²) / (n − 1).</summary>
    public double VarianceOfTotal(double p, double q)
    {
        double total = p * Outcome + q * Treatments;
        double squares = p * p * OutcomeSquares + 2 * p * q * Products + q * q * TreatmentSquares;
        return (Count * squares - Math.Pow(total, 2)) / (Count - 1);
    }
}
