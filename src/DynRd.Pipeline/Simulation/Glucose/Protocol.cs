using System.Numerics;
using System.Runtime.CompilerServices;
using static DynRd.Pipeline.Simulation.Glucose.Clock;
using static DynRd.Pipeline.Simulation.Glucose.LaneMath;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The dosing rule of Ghosh and Wager's Section 4.2, for one vector of patients, and what it recorded in the latest
/// run. Every meal brings a dose, and a value at or above the cutoff at a meal brings a correction too. Glucose is in
/// mg/dL.
/// </summary>
internal sealed class Protocol(IReadOnlyList<Patient> patients, int days) : IDisposable
{
    // The glucose that a correction aims for.
    private const float CorrectionTarget = 140;

    // A meal of g grams brings g/(3·CR) units: a third of what would cover it.
    private const float MealDoseDivisor = 3;

    // The range that the sensor can report.
    public const float LowestReading = 39;
    public const float HighestReading = 600;

    // The range of true glucose outside which a patient's run ends.
    private const float LowestGlucose = 10;
    private const float HighestGlucose = 600;

    private readonly Scenario scenario = new(days);
    private readonly Lanes[] seenAtMeal = new Lanes[days * PeriodsPerDay];
    private readonly Lanes[] seenAtEnd = new Lanes[days * PeriodsPerDay];
    private readonly Dictionary<int, Bodies> bodiesByFirstPatient = [];
    private int firstPatient;

    // What one step of a run hands to the next: the sensor's reading, the units to give, and who is still in the run.
    private Lanes reading;
    private Lanes dose;
    private Lanes isRunning;

    /// <summary>
    /// Z: the value seen as the period's first meal is served. It is NaN without a meal, and once the run has ended.
    /// </summary>
    public double Running(int period, int lane) => seenAtMeal[period][lane];

    /// <summary>Y: minus the risk index of the period's last value seen; 0 once the run has ended.</summary>
    public double Outcome(int period, int lane)
    {
        double seen = seenAtEnd[period][lane];
        return double.IsNaN(seen) ? 0 : -RiskIndex(seen);
    }

    /// <summary>
    /// Takes the units from <paramref name="firstUnit"/> on, one in each lane. Every run until the next call has the
    /// same meals and sensor error.
    /// </summary>
    public void Admit(long seed, int firstUnit)
    {
        firstPatient = firstUnit % patients.Count;
        if (!bodiesByFirstPatient.ContainsKey(firstPatient))
            bodiesByFirstPatient.Add(firstPatient, new Bodies(new PatientLanes(patients, firstPatient)));
        scenario.Draw(seed, firstUnit);
    }

    /// <summary>Follows the admitted patients from the start, under one cutoff.</summary>
    public void Run(double cutoff)
    {
        Bodies bodies = bodiesByFirstPatient[firstPatient];
        bodies.Restart(scenario.Start);
        reading = Sense(bodies, step: 0);
        dose = Lanes.Zero;
        isRunning = Lanes.AllBitsSet;

        var threshold = new Lanes(RoundUpToFloat(cutoff));
        for (int period = 0; period < scenario.Periods; period++)
            LivePeriod(bodies, period, threshold);
    }

    public void Dispose() => scenario.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LivePeriod(Bodies bodies, int period, Lanes cutoff)
    {
        var atMeal = new Lanes(float.NaN);
        var atEnd = new Lanes(float.NaN);
        Lanes awaitsMeal = Lanes.AllBitsSet;
        for (int step = period * StepsPerPeriod; step < (period + 1) * StepsPerPeriod; step++)
        {
            Lanes gramsServed = LiveStep(bodies, step);
            dose = gramsServed / (MealDoseDivisor * bodies.CarbRatio);

            // The value seen is the mean over the step's three minutes, of which only the last has the new reading.
            Lanes previousReading = reading;
            reading = Sense(bodies, step + 1);
            Lanes seen = (2 * previousReading + reading) / MinutesPerStep;

            Lanes hasMeal = IsPositive(gramsServed);
            atMeal = Vector.ConditionalSelect(hasMeal & awaitsMeal & isRunning, seen, atMeal);
            atEnd = Vector.ConditionalSelect(isRunning, seen, atEnd);
            awaitsMeal = Vector.AndNot(awaitsMeal, hasMeal);
            isRunning &= IsWithin(bodies.Glucose, LowestGlucose, HighestGlucose);
        }

        // The treatment: max(Z − 140, 0)/CF units over the next period's first step, where Z ≥ c.
        Lanes correction = PositivePart(atMeal - new Lanes(CorrectionTarget)) / bodies.CorrectionFactor;
        dose += correction & IsAtLeast(atMeal, cutoff);
        seenAtMeal[period] = atMeal;
        seenAtEnd[period] = atEnd;
    }

    /// <summary>Spreads the dose over a step's minutes, and gives the grams served in them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes LiveStep(Bodies bodies, int step)
    {
        Lanes bolus = dose / MinutesPerStep;
        Lanes gramsServed = Lanes.Zero;
        foreach (Lanes served in scenario.Served.AsSpan(step * MinutesPerStep, MinutesPerStep))
        {
            gramsServed += served;
            bodies.LiveMinute(served, bolus);
        }

        return gramsServed;
    }

    /// <summary>The sensor's reading as a step starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Sense(Bodies bodies, int step) =>
        Clamp(bodies.Glucose + scenario.Error[step], LowestReading, HighestReading);

    /// <summary>Kovatchev's risk index, 10 (1.509 ((ln G)^1.084 − 5.381))², as Section 4.2 gives it.</summary>
    private static double RiskIndex(double glucose)
    {
        const double Scale = 1.509;
        const double Power = 1.084;
        const double Centre = 5.381;
        double deviation = Scale * (Math.Pow(Math.Log(glucose), Power) - Centre);
        return 10 * deviation * deviation;
    }

    /// <summary>
    /// A single-precision value reaches the result exactly when it reaches the cutoff, so the dose and the recorded
    /// treatment always agree.
    /// </summary>
    private static float RoundUpToFloat(double cutoff)
    {
        float nearest = (float)cutoff;
        return nearest >= cutoff ? nearest : MathF.BitIncrement(nearest);
    }
}
