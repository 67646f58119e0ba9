using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Simulation.Autoregressive;

/// <summary>
/// The true effects, from the policy-gradient formula of Ghosh and Wager's Theorem 3:
/// −∂V/∂c = Σₜ γᵗ E[(Qₜ(c, 1) − Qₜ(c, 0)) fₜ(c)], with fₜ the density of Zₜ and Qₜ the discounted future given a level
/// and a treatment. Lowering the cutoff treats the units that stand on it, which shifts the next period's distribution
/// of Z. That shift is carried forward beside the distribution itself, and each period's outcome and treatment are
/// integrated over it.
/// </summary>
internal sealed class AutoregressiveOracle(AutoregressiveModel model, CancellationToken cancellation)
{
    // If moving the cutoff by one standard deviation of the noise adds fewer treatments, τ is a ratio of errors.
    private const double FewestTreatments = 1e-9;

    /// <exception cref="DynRdException">The model has no effect at its cutoff, or cannot be integrated.</exception>
    public Truth[] At(IEnumerable<double> gammas)
    {
        List<PeriodTotals> periods = IntegratePeriods();
        if (periods.Sum(period => Math.Abs(period.Treatment.AllPeriods)) < FewestTreatments / model.Noise)
        {
            throw new DynRdException(
                $"Next to no readings reach the cutoff, so moving it has no effect to find. Bring {Flag("cutoff")} "
                    + $"nearer {Flag("mean")}."
            );
        }

        double[] firstOutcomes = [.. periods.Select(period => period.Outcome.FirstPeriod)];
        double[] firstTreatments = [.. periods.Select(period => period.Treatment.FirstPeriod)];
        var firstPeriod = new FirstPeriodJumps(firstOutcomes, firstTreatments);
        return [.. gammas.Select(gamma => TruthAt(gamma, periods, firstPeriod))];
    }

    private Truth TruthAt(double gamma, List<PeriodTotals> periods, FirstPeriodJumps firstPeriod)
    {
        double outcome = Discounting.Sum([.. periods.Select(period => period.Outcome.AllPeriods)], gamma);
        double treatments = Discounting.Sum([.. periods.Select(period => period.Treatment.AllPeriods)], gamma);
        return new Truth(gamma, model.Cutoff, model.Periods, outcome, treatments)
        {
            // The one-period jump θ(c − μ) of Section 4.1.
            StaticTarget = model.Strength * Math.Max(model.Cutoff - model.Mean, 0),
            NaiveTarget = firstPeriod.NaiveTarget(gamma),
            RecursiveTarget = firstPeriod.RecursiveTarget(gamma),
        };
    }

    private List<PeriodTotals> IntegratePeriods()
    {
        var levels = new NormalMixture(model.StartSpread);
        levels.Add(model.Mean, new Masses(Population: 1, AllPeriods: 0, FirstPeriod: 0));
        List<PeriodTotals> periods = [];
        for (int period = 0; period < model.Periods; period++)
        {
            var nextLevels = new NormalMixture(model.Noise);
            periods.Add(IntegratePeriod(period, levels, nextLevels));
            levels = nextLevels;
        }

        return periods;
    }

    /// <summary>Totals a period over its levels, and adds where each of them leads to the next period's.</summary>
    private PeriodTotals IntegratePeriod(int period, NormalMixture levels, NormalMixture nextLevels)
    {
        Masses outcome = default;
        Masses treatments = default;
        foreach ((double level, double treatment, Masses masses) in Branches(period, levels))
        {
            cancellation.ThrowIfCancellationRequested();
            double expectedNext = model.ExpectedNext(period, level, treatment);

            // A shift has no total mass, so adding the mean to the outcome changes nothing but saves digits.
            outcome += masses * (model.Outcome(level, expectedNext) + model.Mean);
            treatments += masses * treatment;
            nextLevels.Add(expectedNext, masses);
        }

        return new PeriodTotals(outcome, treatments);
    }

    /// <summary>Divides a period's masses by level and treatment.</summary>
    private IEnumerable<Branch> Branches(int period, NormalMixture levels)
    {
        foreach ((double level, double weight) in Quadrature.Nodes(model, levels))
        {
            Masses masses = levels.DensityAt(level) * weight;
            double takeUp = model.TakeUp(level);
            yield return new Branch(level, Treatment: 1, masses * takeUp);
            yield return new Branch(level, Treatment: 0, masses * (1 - takeUp));
        }

        // Those whom a lower cutoff switches: they join the treated, and leave the untreated.
        double density = levels.DensityAt(model.Cutoff).Population;
        var crossing = new Masses(Population: 0, AllPeriods: density, FirstPeriod: period == 0 ? 1 : 0);
        Masses switched = crossing * (model.TakeUpAbove - model.TakeUpBelow);
        yield return new Branch(model.Cutoff, Treatment: 1, switched);
        yield return new Branch(model.Cutoff, Treatment: 0, switched * -1);
    }

    /// <summary>The masses that have one level and one treatment.</summary>
    private readonly record struct Branch(double Level, double Treatment, Masses Masses);

    /// <summary>A period's outcome and treatment, integrated over each of the three masses.</summary>
    private readonly record struct PeriodTotals(Masses Outcome, Masses Treatment);
}
