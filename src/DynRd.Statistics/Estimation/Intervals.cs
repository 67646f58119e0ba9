using DynRd.Statistics.Fitting;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace DynRd.Statistics.Estimation;

/// <summary>Confidence sets and the p-values that go with them.</summary>
internal static class Intervals
{
    /// <summary>The bias that the bias-aware interval allows for, in standard errors.</summary>
    private const double Bias = 0.5;

    /// <summary>The same fit under another kind of interval. The robust one needs a fit that was made for it.</summary>
    public static Estimate WithInterval(this Estimate estimate, Interval interval)
    {
        Estimate plain = estimate with
        {
            Interval = interval,
            CiLower = null,
            CiUpper = null,
            ExcludedLower = null,
            ExcludedUpper = null,
        };
        if (interval == Interval.WeakRatio)
            return WeakRatio(plain);

        (double centre, double error) = plain.Centre();
        double bias = interval == Interval.BiasAware ? Bias : 0,
            reach = CriticalValue(estimate.Level, bias) * error;
        return plain with { CiLower = centre - reach, CiUpper = centre + reach, PValue = PValue(centre, error, bias) };
    }

    /// <summary>The point estimate and standard error that the estimate's interval rests on.</summary>
    public static (double Value, double StdError) Centre(this Estimate estimate) =>
        estimate switch
        {
            { Interval: not Interval.Robust } => (estimate.Effect, estimate.StdError),
            { RobustEstimate: { } value, RobustStdError: { } error } => (value, error),
            _ => throw new ArgumentException("The estimate was made without the robust fit.", nameof(estimate)),
        };

    /// <summary>The <paramref name="level"/> quantile of |N(bias, 1)|.</summary>
    public static double CriticalValue(double level, double bias = 0)
    {
        double z = -Normal.InvCDF(0, 1, (1 - level) / 2);
        return bias == 0 ? z : Bisection.FindRoot(q => TailBeyond(q, bias) - (1 - level), 0, z + bias, accuracy: 1e-13);
    }

    /// <summary>Two-sided, for a true value of zero; null when there is no error to measure by.</summary>
    public static double? PValue(double value, double stdError, double bias = 0) =>
        stdError > 0 ? TailBeyond(Math.Abs(value / stdError), bias) : null;

    private static double TailBeyond(double q, double bias) =>
        Math.Min(Normal.CDF(0, 1, bias - q) + Normal.CDF(0, 1, -bias - q), 1);

    // With δ = τ − τ̂, (jY − τ jA)² ≤ z²(v_yy − 2τ v_ya + τ² v_aa) is aδ² + 2bδ − c ≤ 0, and δ = 0 always satisfies it.
    private static Estimate WeakRatio(Estimate estimate)
    {
        var jumps = Jumps.Of(estimate);
        double z2 = Math.Pow(CriticalValue(estimate.Level), 2);
        double a = jumps.Treatment * jumps.Treatment - z2 * jumps.TreatmentVariance;
        double b = z2 * (jumps.Covariance - jumps.Effect * jumps.TreatmentVariance),
            c = z2 * jumps.ResidualVariance;
        double root = Math.Sqrt(b * b + a * c),
            one = jumps.Effect + (-b - root) / a,
            other = jumps.Effect + (-b + root) / a;
        estimate = estimate with { PValue = PValue(jumps.Outcome, Math.Sqrt(jumps.OutcomeVariance)) };
        return !double.IsFinite(one + other) ? estimate
            : a > 0 ? estimate with { CiLower = one, CiUpper = other }
            : estimate with { ExcludedLower = other, ExcludedUpper = one };
    }
}
