using DynRd.Statistics.Fitting;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace DynRd.Statistics.Estimation;

/// <summary>Confidence sets and the p-values that go with them.</summary>
internal static class Intervals
{
    /// <summary>
    /// In standard errors: the bias at the bandwidth of the paper's equation (15), which gives its 2.18.
    /// </summary>
    private const double AllowedBias = 0.5;

    /// <summary>The same fit under another kind of interval. The robust one needs a fit that was made for it.</summary>
    public static Estimate WithInterval(this Estimate estimate, Interval interval)
    {
        Estimate unbounded = estimate with
        {
            Interval = interval,
            CiLower = null,
            CiUpper = null,
            ExcludedLower = null,
            ExcludedUpper = null,
        };
        if (interval == Interval.WeakRatio)
            return WeakRatio(unbounded);

        (double centre, double error) = unbounded.Centre();
        double bias = interval == Interval.BiasAware ? AllowedBias : 0;
        double halfWidth = CriticalValue(estimate.Level, bias) * error;
        return unbounded with
        {
            CiLower = centre - halfWidth,
            CiUpper = centre + halfWidth,
            PValue = PValue(centre, error, bias),
        };
    }

    /// <summary>The point estimate and standard error that the estimate's interval rests on.</summary>
    public static Measured Centre(this Estimate estimate) =>
        estimate switch
        {
            { Interval: not Interval.Robust } => new Measured(estimate.Effect, estimate.StdError),
            { RobustEstimate: { } value, RobustStdError: { } error } => new Measured(value, error),
            _ => throw new ArgumentException("The estimate was made without the robust fit.", nameof(estimate)),
        };

    /// <summary>The <paramref name="level"/> quantile of |N(bias, 1)|.</summary>
    public static double CriticalValue(double level, double bias = 0)
    {
        double z = -Normal.InvCDF(0, 1, (1 - level) / 2);
        if (bias == 0)
            return z;
        return Bisection.FindRoot(q => TailBeyond(q, bias) - (1 - level), 0, z + bias, accuracy: 1e-13);
    }

    /// <summary>Two-sided, for a true value of zero; null when there is no error to measure by.</summary>
    public static double? PValue(double value, double stdError, double bias = 0) =>
        stdError > 0 ? TailBeyond(Math.Abs(value / stdError), bias) : null;

    /// <summary>Two-sided, of a standard normal statistic.</summary>
    public static double PValueOfZ(double z) => TailBeyond(Math.Abs(z), bias: 0);

    private static double TailBeyond(double q, double bias) =>
        Math.Min(Normal.CDF(0, 1, bias - q) + Normal.CDF(0, 1, -bias - q), 1);

    // The Fieller or Anderson–Rubin set: all τ with (jY − τ jA)² ≤ z²(v_yy − 2τ v_ya + τ² v_aa). With δ = τ − τ̂ that
    // is aδ² + 2bδ − c ≤ 0, which δ = 0 always satisfies.
    private static Estimate WeakRatio(Estimate estimate)
    {
        var jumps = Jumps.Of(estimate);
        double zSquared = Math.Pow(CriticalValue(estimate.Level), 2);
        double a = jumps.Treatment * jumps.Treatment - zSquared * jumps.TreatmentVariance;
        double b = zSquared * (jumps.Covariance - jumps.Effect * jumps.TreatmentVariance);
        double c = zSquared * jumps.ResidualVariance;
        double root = Math.Sqrt(b * b + a * c);
        double firstEnd = jumps.Effect + (-b - root) / a;
        double secondEnd = jumps.Effect + (-b + root) / a;

        Estimate wholeLine = estimate with { PValue = PValue(jumps.Outcome, Math.Sqrt(jumps.OutcomeVariance)) };
        if (!double.IsFinite(firstEnd + secondEnd))
            return wholeLine;
        if (a > 0)
            return wholeLine with { CiLower = firstEnd, CiUpper = secondEnd };
        return wholeLine with { ExcludedLower = secondEnd, ExcludedUpper = firstEnd };
    }
}
