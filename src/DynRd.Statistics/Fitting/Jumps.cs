namespace DynRd.Statistics.Fitting;

/// <summary>The two jumps at the cutoff, their ratio τ, and their clustered covariance.</summary>
internal sealed record Jumps(
    double Effect,
    double Outcome,
    double Treatment,
    double OutcomeVariance,
    double TreatmentVariance,
    double Covariance
)
{
    /// <summary>A jump of this many standard errors has an error of rounding alone.</summary>
    private const double Exact = 1e9;

    /// <summary>v_yy − 2τ v_ya + τ² v_aa: the variance of the jump in Γʸ − τΓᴬ.</summary>
    public double ResidualVariance =>
        Math.Max(OutcomeVariance - 2 * Effect * Covariance + Effect * Effect * TreatmentVariance, 0);

    /// <summary>The delta method's, as in the paper's equation (13) and Proposition 6.</summary>
    public double StdError => Math.Sqrt(ResidualVariance) / Math.Abs(Treatment);

    /// <summary>The treatment jump (the first stage) in standard errors; infinite where the rule fixes it.</summary>
    public double Strength
    {
        get
        {
            double standardErrors = Math.Abs(Treatment) / Math.Sqrt(TreatmentVariance);
            return standardErrors < Exact ? standardErrors : double.PositiveInfinity;
        }
    }

    public static Jumps Of(Estimate estimate) =>
        new(
            estimate.Effect,
            estimate.OutcomeJump,
            estimate.TreatmentJump,
            estimate.OutcomeVariance,
            estimate.TreatmentVariance,
            estimate.JumpCovariance
        );
}
