using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Examples;

namespace DynRd.Pipeline.Tests.Simulation.Examples;

/// <summary>
/// An example's true effect by central differences. Each patient lives twice with the same luck, with the cutoff one
/// step lower and one higher. No record, panel or estimator has a part in it.
/// </summary>
internal static class ExampleTruth
{
    private const int Patients = 1_000_000;

    public static double Of(ExampleDesign design, double gamma, bool isEvent)
    {
        Func<List<ExamplePeriod>, Totals, Totals> sum = isEvent ? UntilFirstEvent : WithNextValues;
        ExampleDesign population = design with { Patients = Patients, Seed = SimulatedTruth.SeedFrom(design.Seed) };
        var none = new Totals(gamma);
        SlopeSums slopes = default;
        foreach (IExamplePatient patient in population.Sample())
        {
            Totals lower = sum(patient.Live(steps: -1), none);
            Totals higher = sum(patient.Live(steps: 1), none);
            slopes += SlopeSums.Of(lower.Outcome - higher.Outcome, lower.Treatments - higher.Treatments);
        }

        return slopes.Outcome / slopes.Treatments;
    }

    /// <summary>A decision's outcome is the next period's value, seen or not. The last decision has none.</summary>
    private static Totals WithNextValues(List<ExamplePeriod> periods, Totals totals)
    {
        foreach ((ExamplePeriod period, ExamplePeriod next) in periods.Zip(periods.Skip(1)))
        {
            if (next.Number == period.Number + 1)
                totals = totals.Add(period, next.Value);
        }

        return totals;
    }

    private static Totals UntilFirstEvent(List<ExamplePeriod> periods, Totals totals)
    {
        foreach (ExamplePeriod period in periods)
        {
            totals = totals.Add(period, period.HasEvent ? 1 : 0);
            if (period.HasEvent)
                break;
        }

        return totals;
    }

    /// <summary>One patient's discounted sums.</summary>
    private readonly record struct Totals(double Gamma, double Outcome = 0, double Treatments = 0)
    {
        public Totals Add(ExamplePeriod period, double outcome)
        {
            double weight = Math.Pow(Gamma, period.Number);
            return new Totals(Gamma, Outcome + weight * outcome, Treatments + (period.IsTreated ? weight : 0));
        }
    }
}
