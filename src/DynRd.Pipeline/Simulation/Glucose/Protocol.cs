using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>The paper's dosing rule, for one vector of patients, and what it recorded in the latest run.</summary>
internal sealed class Protocol(IReadOnlyList<Patient> patients, int days) : IDisposable
{
    private const float Target = 140;

    private readonly Scenario scenario = new(days);
    private readonly Lanes[] atMeal = new Lanes[days * Scenario.PeriodsPerDay],
        atEnd = new Lanes[days * Scenario.PeriodsPerDay];
    private readonly Dictionary<int, Bodies> bodiesByFirstType = [];
    private Bodies? bodies;

    /// <summary>Z: the value seen as the period's first meal is served; NaN without a meal, and once the run has ended.</summary>
    public double Running(int period, int lane) => atMeal[period][lane];

    /// <summary>Y: minus Kovatchev's risk index of the period's last value seen; 0 once the run has ended.</summary>
    public double Outcome(int period, int lane)
    {
        double seen = atEnd[period][lane];
        if (double.IsNaN(seen))
            return 0;
        double deviation = 1.509 * (Math.Pow(Math.Log(seen), 1.084) - 5.381);
        return -10 * deviation * deviation;
    }

    /// <summary>Takes the units from <paramref name="firstUnit"/> on, one in each lane. Every run until the next call has the same luck.</summary>
    public void Admit(long seed, int firstUnit)
    {
        int firstType = firstUnit % patients.Count;
        if (!bodiesByFirstType.TryGetValue(firstType, out bodies))
            bodies = bodiesByFirstType[firstType] = new(lane => patients[(firstType + lane) % patients.Count]);
        scenario.Draw(seed, firstUnit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double cutoff)
    {
        Bodies body = bodies ?? throw new InvalidOperationException("No patients were admitted.");

        // The least single-precision number at or above the cutoff, so that the dose and the recorded treatment always agree.
        var threshold = new Lanes((float)cutoff >= cutoff ? (float)cutoff : MathF.BitIncrement((float)cutoff));
        body.Restart(scenario.Start[0], scenario.Start[1], scenario.Start[2]);
        Lanes reading = Sense(body.Glucose, scenario.Error[0]),
            dose = default,
            going = Lanes.AllBitsSet;
        for (int period = 0, step = 0, minute = 0; period < scenario.Periods; period++)
        {
            Lanes running = new(float.NaN),
                last = running,
                beforeMeal = Lanes.AllBitsSet;
            for (int i = 0; i < Scenario.StepsPerPeriod; i++)
            {
                Lanes grams = default,
                    bolus = dose / Scenario.MinutesPerStep;
                for (int m = 0; m < Scenario.MinutesPerStep; m++, minute++)
                {
                    grams += scenario.Served[minute];
                    body.LiveMinute(scenario.Served[minute], bolus);
                }

                Lanes glucose = body.Glucose,
                    previous = reading;
                reading = Sense(glucose, scenario.Error[++step]);
                Lanes seen = (2 * previous + reading) / 3,
                    meal = Vector.GreaterThan<float>(grams, default);
                running = Vector.ConditionalSelect(meal & beforeMeal & going, seen, running);
                last = Vector.ConditionalSelect(going, seen, last);
                beforeMeal = Vector.AndNot(beforeMeal, meal);
                going &=
                    Vector.GreaterThanOrEqual<float>(glucose, new(10))
                    & Vector.LessThanOrEqual<float>(glucose, new(600));
                dose = grams / (3 * body.CarbRatio);
            }

            Lanes correction = Vector.MaxNative(running - new Lanes(Target), default) / body.CorrectionFactor;
            dose += correction & Vector.GreaterThanOrEqual<float>(running, threshold);
            (atMeal[period], atEnd[period]) = (running, last);
        }
    }

    public void Dispose() => scenario.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Sense(Lanes glucose, Lanes error) =>
        Vector.MinNative(Vector.MaxNative(glucose + error, new(39)), new(600));
}
