using CsCheck;
using DynRd.Statistics.Estimation;
using DynRd.Statistics.Fitting;

namespace DynRd.Statistics.Tests.Estimation;

public class IntervalTests
{
    [Fact]
    public void The_bias_aware_critical_value_is_the_papers() =>
        Near.Equal(2.181477, Intervals.CriticalValue(0.95, 0.5), absolute: 5e-7);

    [Theory]
    [InlineData(Interval.BiasAware)]
    [InlineData(Interval.Conventional)]
    [InlineData(Interval.WeakRatio)]
    public void At_the_level_that_the_p_value_gives_an_interval_ends_at_zero(Interval interval)
    {
        Estimate estimate = From(outcome: 3, treatment: 2, treatmentVariance: 0.1, correlation: 0.3)
            .WithInterval(interval);

        Near.Equal(
            0,
            (estimate with { Level = 1 - estimate.PValue!.Value }).WithInterval(interval).CiLower,
            absolute: 1e-9
        );
    }

    [Fact]
    public void The_weak_ratio_set_holds_exactly_the_effects_that_its_test_accepts()
    {
        var shapes = new HashSet<string>();
        Gen.Select(Gen.Double[-5, 5], Gen.Double[0.1, 4], Gen.Double[0.01, 2], Gen.Double[-0.9, 0.9])
            .SampleSeeded(
                (y, a, variance, correlation) =>
                {
                    Estimate set = From(y, a, variance, correlation).WithInterval(Interval.WeakRatio);
                    shapes.Add(ShapeOf(set));
                    for (double tau = -30.05; tau < 30; tau += 0.37)
                    {
                        Assert.Equal(
                            Math.Pow(y - tau * a, 2)
                                <= 3.841458820694124 * (1 - 2 * tau * set.JumpCovariance + tau * tau * variance),
                            set.Covers(tau)
                        );
                    }
                },
                count: 200
            );
        Assert.Equal(3, shapes.Count);
    }

    [Theory]
    [InlineData(10, 1, 2, Rule.Ge, Decision.TreatMore, "by lowering")]
    [InlineData(10, 1, 2, Rule.Lt, Decision.TreatMore, "by raising")]
    [InlineData(10, 1, 20, Rule.Gt, Decision.TreatFewer, "by raising")]
    [InlineData(10, 1, 20, Rule.Le, Decision.TreatFewer, "by lowering")]
    [InlineData(10, 1, 9, Rule.Ge, Decision.Neither, "neither")]
    // τ = 10 exceeds the cost, but the move loses 10 of outcome to save one treatment that costs 2.
    [InlineData(-10, -1, 2, Rule.Ge, Decision.TreatFewer, "by raising")]
    public void The_decision_follows_the_net_gain_and_the_direction_of_the_rule(
        double outcome,
        double treatment,
        double cost,
        Rule rule,
        Decision expected,
        string words
    )
    {
        Estimate estimate = From(outcome, treatment, 0, 0)
            .WithInterval(Interval.Conventional)
            .WithDecision(cost, rule, Better.Higher);

        Assert.Equal(expected, estimate.Decision);
        Assert.Contains(words, estimate.Advice, StringComparison.Ordinal);
    }

    private static Estimate From(double outcome, double treatment, double treatmentVariance, double correlation)
    {
        var jumps = new Jumps(
            outcome / treatment,
            outcome,
            treatment,
            1,
            treatmentVariance,
            correlation * Math.Sqrt(treatmentVariance)
        );
        return new()
        {
            Effect = jumps.Effect,
            StdError = jumps.StdError,
            OutcomeJump = outcome,
            TreatmentJump = treatment,
            OutcomeVariance = 1,
            TreatmentVariance = treatmentVariance,
            JumpCovariance = jumps.Covariance,
            Level = 0.95,
        };
    }

    private static string ShapeOf(Estimate set) =>
        set switch
        {
            { CiLower: not null } => "interval",
            { ExcludedLower: not null } => "rays",
            _ => "line",
        };
}
