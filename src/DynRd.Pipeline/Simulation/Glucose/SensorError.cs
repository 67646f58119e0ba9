using MathNet.Numerics.Interpolation;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// simglucose's model of a sensor's error. Every 15 minutes a hidden state moves by a ← 0.7(a + ε), from a = ε, and the
/// error at that knot is ξ + λ sinh((a − γ)/δ), Johnson's SU transform. Natural cubic splines join the knots.
/// </summary>
internal static class SensorError
{
    private const double Autocorrelation = 0.7;
    private const double Xi = -5.47;
    private const double Lambda = 15.9574;
    private const double Gamma = -0.5444;
    private const double Delta = 1.6898;

    // As in simglucose, each spline passes through 11 knots, and starts at the last knot of the one before.
    private const int StepsPerKnot = 15 / Clock.MinutesPerStep;
    private const int Knots = 11;
    private const int StepsPerSpline = StepsPerKnot * (Knots - 1);

    // A spline is linear in its knots' values, so each knot's weight at each step is worked out once.
    private static readonly float[][] KnotWeights = [.. Enumerable.Range(0, Knots).Select(WeightsOfKnot)];

    /// <summary>The room that <see cref="Draw"/> needs, since its last spline runs past the end.</summary>
    public static int RoomFor(int steps) => steps + StepsPerSpline + 1;

    /// <summary>Draws the error in mg/dL at the start and after each step, each lane from its own stream.</summary>
    public static void Draw(Span<Draws> streams, int steps, Span<Lanes> errors)
    {
        Span<double> hidden = stackalloc double[Lanes.Count];
        for (int lane = 0; lane < hidden.Length; lane++)
            hidden[lane] = streams[lane].Normal();

        Span<Lanes> knots = stackalloc Lanes[Knots];
        knots[0] = ErrorsOf(hidden);
        for (int firstStep = 0; firstStep < steps; firstStep += StepsPerSpline)
        {
            for (int knot = 1; knot < Knots; knot++)
            {
                for (int lane = 0; lane < hidden.Length; lane++)
                    hidden[lane] = Autocorrelation * (hidden[lane] + streams[lane].Normal());
                knots[knot] = ErrorsOf(hidden);
            }

            Interpolate(knots, errors[firstStep..]);
            knots[0] = knots[^1];
        }
    }

    private static Lanes ErrorsOf(ReadOnlySpan<double> hidden)
    {
        Span<float> errors = stackalloc float[Lanes.Count];
        for (int lane = 0; lane < errors.Length; lane++)
            errors[lane] = (float)(Xi + Lambda * Math.Sinh((hidden[lane] - Gamma) / Delta));
        return new Lanes(errors);
    }

    private static void Interpolate(ReadOnlySpan<Lanes> knots, Span<Lanes> errors)
    {
        for (int step = 0; step <= StepsPerSpline; step++)
        {
            Lanes error = Lanes.Zero;
            for (int knot = 0; knot < Knots; knot++)
                error += KnotWeights[knot][step] * knots[knot];
            errors[step] = error;
        }
    }

    /// <summary>The spline that is 1 at one knot and 0 at the others, at each step.</summary>
    private static float[] WeightsOfKnot(int knot)
    {
        double[] knotSteps = [.. Enumerable.Range(0, Knots).Select(each => (double)each * StepsPerKnot)];
        double[] values = new double[Knots];
        values[knot] = 1;
        var spline = CubicSpline.InterpolateNaturalSorted(knotSteps, values);
        return [.. Enumerable.Range(0, StepsPerSpline + 1).Select(step => (float)spline.Interpolate(step))];
    }
}
