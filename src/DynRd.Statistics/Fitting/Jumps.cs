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
    /// <summary>v_yy − 2τ v_ya + τ² v_aa: the variance of the jump in Γʸ − τΓᴬ.</summary>
    public double ResidualVariance =>
        Math.Max(OutcomeVariance - 2 * Effect * Covariance + Effect * Effect * TreatmentVariance, 0);

    public double StdError => Math.Sqrt(ResidualVariance) / Math.Abs(Treatment);

    /// <summary>The treatment jump in standard errors; infinite where the rule fixes it.</summary>
    public double Strength =>
        Math.Abs(Treatment) / Math.Sqrt(TreatmentVariance) is < 1e9 and var strength
            ? strength
            : double.PositiveInfinity;

    public static Jumps Of(Estimate e) =>
        new(e.Effect, e.OutcomeJump, e.TreatmentJump, e.OutcomeVariance, e.TreatmentVariance, e.JumpCovariance);
}
