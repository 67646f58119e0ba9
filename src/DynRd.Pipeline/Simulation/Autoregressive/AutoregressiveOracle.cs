using DynRd.Statistics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace DynRd.Pipeline.Simulation.Autoregressive;

/// <summary>
/// The true effects by quadrature. Lowering the cutoff treats the units that stand on it, which shifts the next period's distribution
/// of Z. That shift is carried forward beside the distribution itself, and each period's outcome and treatment are summed over it.
/// </summary>
internal sealed class AutoregressiveOracle(AutoregressiveModel model, CancellationToken cancellation)
{
    private const double Reach = 9; // Standard deviations beyond which a normal density counts as 0.
    private const double Negligible = 1e-17;
    private const int MostPanels = 5000;

    private static readonly GaussLegendreRule Panel = new(0, 1, 8);

    /// <exception cref="DynRdException">The model has no effect at its cutoff, or spreads too widely to integrate.</exception>
    public Truth[] At(IEnumerable<double> gammas)
    {
        (Masses[] outcome, Masses[] treatment) = ByPeriod();
        if (treatment.Sum(period => Math.Abs(period.AllPeriods)) < 1e-9 / model.Noise)
        {
            throw new DynRdException(
                "Next to no readings reach the cutoff, so moving it has no effect to find. Bring --cutoff nearer --mean."
            );
        }

        // θₘ = (yₘ − Σₛ aₛ θₘ₋ₛ) / a₀
        double[] recursive = new double[model.Periods];
        for (int m = 0; m < recursive.Length; m++)
        {
            double indirect = Enumerable.Range(1, m).Sum(s => treatment[s].FirstPeriod * recursive[m - s]);
            recursive[m] = (outcome[m].FirstPeriod - indirect) / treatment[0].FirstPeriod;
        }

        return
        [
            .. gammas.Select(gamma =>
            {
                double Discounted(IEnumerable<double> values) =>
                    values.Reverse().Aggregate(0.0, (later, value) => value + gamma * later);
                static double? Known(double value) => double.IsFinite(value) ? value : null;
                return new Truth(
                    gamma,
                    model.Cutoff,
                    model.Periods,
                    Discounted(outcome.Select(y => y.AllPeriods)),
                    Discounted(treatment.Select(a => a.AllPeriods))
                )
                {
                    StaticTarget = model.Strength * Math.Max(model.Cutoff - model.Mean, 0),
                    NaiveTarget = Known(
                        Discounted(outcome.Select(y => y.FirstPeriod))
                            / Discounted(treatment.Select(a => a.FirstPeriod))
                    ),
                    RecursiveTarget = Known(Discounted(recursive)),
                };
            }),
        ];
    }

    private (Masses[] Outcome, Masses[] Treatment) ByPeriod()
    {
        Masses[] outcome = new Masses[model.Periods],
            treatment = new Masses[model.Periods];
        List<(double Centre, Masses Masses)> mixture = [(model.Mean, new(1, 0, 0))];
        for (int period = 0; period < model.Periods; period++)
        {
            double spread = period == 0 ? model.StartSpread : model.Noise;
            List<(double Centre, Masses Masses)> next = [];
            void Move(double level, double taken, Masses masses)
            {
                double expected = model.ExpectedNext(period, level, taken);

                // A shift has no total mass, so taking a constant from the outcome changes nothing but the rounding.
                outcome[period] += masses * (model.Outcome(level, expected) + model.Mean);
                treatment[period] += masses * taken;
                if (masses.Size > Negligible)
                    next.Add((expected, masses));
            }

            foreach (
                (double level, double weight) in Nodes(mixture.Min(m => m.Centre), mixture.Max(m => m.Centre), spread)
            )
            {
                cancellation.ThrowIfCancellationRequested();
                Masses here = Density(mixture, spread, level) * weight;
                double takeUp = level >= model.Cutoff ? model.TakeUpAbove : model.TakeUpBelow;
                Move(level, 1, here * takeUp);
                Move(level, 0, here * (1 - takeUp));
            }

            double atCutoff = Density(mixture, spread, model.Cutoff).Population;
            Masses switched = new Masses(0, atCutoff, period == 0 ? 1 : 0) * (model.TakeUpAbove - model.TakeUpBelow);
            Move(model.Cutoff, 1, switched);
            Move(model.Cutoff, 0, switched * -1);
            mixture = next;
        }

        return (outcome, treatment);
    }

    private static Masses Density(List<(double Centre, Masses Masses)> mixture, double spread, double level)
    {
        Masses sum = default;
        foreach ((double centre, Masses masses) in mixture)
        {
            if (Math.Abs(level - centre) < Reach * spread)
                sum += masses * Normal.PDF(centre, spread, level);
        }

        return sum;
    }

    // Panels end at the cutoff and the mean, where the integrands jump or bend, and are narrower than any density that they meet.
    private IEnumerable<(double Level, double Weight)> Nodes(double lowestCentre, double highestCentre, double spread)
    {
        double low = lowestCentre - Reach * spread,
            high = highestCentre + Reach * spread;
        double steepest = Math.Max(
            1,
            Math.Max(Math.Abs(model.Persistence), Math.Abs(model.Persistence - model.Strength))
        );
        double widest = 1.5 * Math.Min(spread, model.Noise / steepest);
        if (!((high - low) / widest < MostPanels))
        {
            throw new DynRdException(
                "The readings spread too widely beside their noise. Raise --noise, or lower --start-sd or --strength."
            );
        }

        double[] ends =
        [
            .. new[] { low, high, model.Cutoff, model.Mean }.Where(end => end >= low && end <= high).Distinct().Order(),
        ];
        foreach ((double from, double to) in ends.Zip(ends.Skip(1)))
        {
            int panels = (int)Math.Ceiling((to - from) / widest);
            double width = (to - from) / panels;
            for (int panel = 0; panel < panels; panel++)
            {
                for (int node = 0; node < Panel.Order; node++)
                    yield return (from + (panel + Panel.GetAbscissa(node)) * width, Panel.GetWeight(node) * width);
            }
        }
    }

    /// <summary>Three measures that move together.</summary>
    /// <param name="Population">The distribution of Z.</param>
    /// <param name="AllPeriods">Its change when the cutoff is lower by 1 in every period.</param>
    /// <param name="FirstPeriod">Its change for a unit that crosses the cutoff in period 0: the naive and recursive methods' view.</param>
    private readonly record struct Masses(double Population, double AllPeriods, double FirstPeriod)
    {
        public double Size => Math.Abs(Population) + Math.Abs(AllPeriods) + Math.Abs(FirstPeriod);

        public static Masses operator +(Masses a, Masses b) =>
            new(a.Population + b.Population, a.AllPeriods + b.AllPeriods, a.FirstPeriod + b.FirstPeriod);

        public static Masses operator *(Masses a, double factor) =>
            new(a.Population * factor, a.AllPeriods * factor, a.FirstPeriod * factor);
    }
}
