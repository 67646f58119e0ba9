namespace DynRd.Pipeline.Simulation;

/// <summary>
/// The true jumps at period 0's cutoff, lag by lag, up to a common factor. They decide what the naive and recursive
/// methods tend to. A target is null where it is not finite.
/// </summary>
/// <param name="outcomes">yₘ, the jump in the outcome m periods later.</param>
/// <param name="treatments">aₘ, the jump in the treatment.</param>
internal sealed class FirstPeriodJumps(double[] outcomes, double[] treatments)
{
    private readonly double[] lagEffects = LagEffects(outcomes, treatments);

    /// <summary>The ratio of period 0's jumps in Γ.</summary>
    public double? NaiveTarget(double gamma) =>
        IfFinite(Discounting.Sum(outcomes, gamma) / Discounting.Sum(treatments, gamma));

    /// <summary>Σₘ γᵐ θₘ.</summary>
    public double? RecursiveTarget(double gamma) => IfFinite(Discounting.Sum(lagEffects, gamma));

    /// <summary>
    /// The effects θₘ of Cellini and others' model Yₜ = Σₛ θₜ₋ₛ Aₛ (Ghosh and Wager's Section 1.3):
    /// θₘ = (yₘ − Σₛ₌₁…ₘ aₛ θₘ₋ₛ) / a₀.
    /// </summary>
    private static double[] LagEffects(double[] outcomes, double[] treatments)
    {
        double[] effects = new double[outcomes.Length];
        for (int lag = 0; lag < effects.Length; lag++)
        {
            double throughLaterTreatment = 0;
            for (int later = 1; later <= lag; later++)
                throughLaterTreatment += treatments[later] * effects[lag - later];
            effects[lag] = (outcomes[lag] - throughLaterTreatment) / treatments[0];
        }

        return effects;
    }

    private static double? IfFinite(double value) => double.IsFinite(value) ? value : null;
}
