using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Interpolation;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// All that chance decides for one vector of patients: meals, sensor error and the start. None of it depends on the cutoff, and a longer
/// scenario begins with the shorter one.
/// </summary>
internal sealed class Scenario(int days) : IDisposable
{
    public const int MinutesPerStep = 3,
        StepsPerPeriod = 10,
        PeriodsPerDay = 48;

    private const int MinutesPerDay = 1440,
        StartHour = 5;

    // The sensor's error is drawn every 15 minutes and, as in simglucose, a spline is laid through ten such stretches at a time.
    private const int StepsPerKnot = 5,
        Knots = 11,
        StepsPerSpline = StepsPerKnot * (Knots - 1);

    private static readonly Meal[] Meals =
    [
        new(0.95, 7, 60, 5, 9, 45, 10),
        new(0.3, 9.5, 30, 9, 10, 10, 5),
        new(0.95, 12, 60, 10, 14, 70, 10),
        new(0.3, 15, 30, 14, 16, 10, 5),
        new(0.95, 18, 60, 16, 20, 80, 10),
        new(0.3, 21.5, 30, 20, 23, 10, 5),
    ];

    private static readonly float[][] SplineWeights = WeighKnots();

    /// <summary>Grams served, by minute from 05:00 on the first day.</summary>
    public Vector<float>[] Served { get; } = ArrayPool<Vector<float>>.Shared.Rent(days * MinutesPerDay);

    /// <summary>The sensor's error in mg/dL at the start, and after each step.</summary>
    public Vector<float>[] Error { get; } =
        ArrayPool<Vector<float>>.Shared.Rent(days * MinutesPerDay / MinutesPerStep + StepsPerSpline + 1);

    /// <summary>Standard normal draws for the plasma, tissue and sensed glucose at the start.</summary>
    public Vector<float>[] Start { get; } = new Vector<float>[3];

    public int Periods => days * PeriodsPerDay;

    /// <summary>Draws the units from <paramref name="firstUnit"/> on, one in each lane.</summary>
    public void Draw(long seed, int firstUnit)
    {
        Served.AsSpan(0, days * MinutesPerDay).Clear();
        Span<Draws> sensors = stackalloc Draws[Vector<float>.Count];
        for (int lane = 0; lane < sensors.Length; lane++)
        {
            var draws = new Draws(seed, 2L * (firstUnit + lane));
            sensors[lane] = new(seed, 2L * (firstUnit + lane) + 1);
            for (int state = 0; state < Start.Length; state++)
                At(Start, state, lane) = (float)draws.Normal();
            for (int day = 0; day < days; day++)
            {
                foreach (Meal meal in Meals)
                {
                    if (draws.Chance(meal.Chance))
                    {
                        At(Served, day * MinutesPerDay + meal.Minute(ref draws) - 60 * StartHour, lane) += meal.Size(
                            ref draws
                        );
                    }
                }
            }
        }

        DrawError(sensors);
    }

    public void Dispose()
    {
        ArrayPool<Vector<float>>.Shared.Return(Served);
        ArrayPool<Vector<float>>.Shared.Return(Error);
    }

    private void DrawError(Span<Draws> sensors)
    {
        Span<Vector<float>> knots = stackalloc Vector<float>[Knots];
        Span<double> hidden = stackalloc double[sensors.Length];
        for (int step = 0; step < Periods * StepsPerPeriod; step += StepsPerSpline)
        {
            knots[0] = knots[^1];
            for (int knot = step == 0 ? 0 : 1; knot < Knots; knot++)
            {
                for (int lane = 0; lane < sensors.Length; lane++)
                {
                    hidden[lane] = knot == 0 ? sensors[lane].Normal() : 0.7 * (hidden[lane] + sensors[lane].Normal());
                    At(knots, knot, lane) = (float)(-5.47 + 15.9574 * Math.Sinh((hidden[lane] + 0.5444) / 1.6898));
                }
            }

            for (int along = 0; along <= StepsPerSpline; along++)
            {
                Vector<float> sum = default;
                for (int knot = 0; knot < Knots; knot++)
                    sum += SplineWeights[knot][along] * knots[knot];
                Error[step + along] = sum;
            }
        }
    }

    private static ref float At(Span<Vector<float>> vectors, int index, int lane) =>
        ref MemoryMarshal.Cast<Vector<float>, float>(vectors)[index * Vector<float>.Count + lane];

    // A spline is linear in its knots' values, so each knot's weight at each step is worked out once.
    private static float[][] WeighKnots()
    {
        double[] steps = [.. Enumerable.Range(0, Knots).Select(knot => (double)knot * StepsPerKnot)];
        return Array.ConvertAll(steps, knot =>
        {
            var spline = CubicSpline.InterpolateNaturalSorted(
                steps,
                Array.ConvertAll(steps, step => step == knot ? 1.0 : 0)
            );
            return Enumerable.Range(0, StepsPerSpline + 1).Select(step => (float)spline.Interpolate(step)).ToArray();
        });
    }

    private sealed record Meal(
        double Chance,
        double Hour,
        double MinutesSd,
        int EarliestHour,
        int LatestHour,
        double Grams,
        double GramsSd
    )
    {
        public int Minute(ref Draws draws)
        {
            double minute;
            do minute = 60 * Hour + MinutesSd * draws.Normal();
            while (minute < 60 * EarliestHour || minute > 60 * LatestHour);
            return (int)Math.Round(minute);
        }

        public float Size(ref Draws draws) => (float)Math.Max(Math.Round(Grams + GramsSd * draws.Normal()), 0);
    }
}
