using System.Numerics;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Bandwidths;

/// <summary>Over one side's rows within a distance: Σwuᵏ, Σwuᵏy and Σwy², from which the rules' polynomial pilots are solved.</summary>
/// <param name="side">0 for untreated, 1 for treated.</param>
/// <param name="reach">The greatest |x| included.</param>
/// <param name="scale">u = x / scale.</param>
internal sealed class PowerSums(int side, double reach, double scale)
{
    private const int Cross = 7, Square = 11;

    private readonly double[] sums = new double[12];

    /// <summary>Σw: the number of rows, when they are not weighted.</summary>
    public double Weight => sums[0];

    /// <summary>Σw(y − ȳ)²</summary>
    public double SquaredDeviations => Math.Max(sums[Square] - sums[Cross] * sums[Cross] / Weight, 0);

    /// <summary>The second derivative of the least-squares parabola; 0 where the rows cannot fix one.</summary>
    public double Curvature() =>
        2 * new NormalEquations(3, (a, b) => sums[a + b], a => sums[2 * a]).Solve(a => sums[Cross + a])[2] / (scale * scale);

    /// <summary>The third derivative and the mean squared residual of y on (1, D, x, x², x³), over both sides.</summary>
    public (double ThirdDerivative, double Variance) Cubic(PowerSums treated)
    {
        // Regressor 0 is D, and regressor k + 1 is uᵏ.
        double Both(int index) => sums[index] + treated.sums[index];
        double Entry(int a, int b) => a == 0 ? treated.sums[Math.Max(b - 1, 0)] : Both(a + b - 2);
        double Right(int a) => a == 0 ? treated.sums[Cross] : Both(Cross + a - 1);
        double[] coefficients = new NormalEquations(5, Entry, a => Entry(a, a)).Solve(Right);
        double residual = Both(Square) - coefficients.Select((coefficient, a) => coefficient * Right(a)).Sum();
        return (6 * coefficients[4] / (scale * scale * scale), Math.Max(residual, 0) / Both(0));
    }

    /// <summary>Adds rows, which the caller pads to whole vectors with ineligible ones.</summary>
    public void Add(ReadOnlySpan<Vector<double>> distance, ReadOnlySpan<Vector<double>> response, ReadOnlySpan<Vector<double>> weight)
    {
        // With this side's sign flipped away, its rows are those whose bits lie from 0 to the reach's; the other side's are negative.
        Vector<long> flip = new(side == 0 ? long.MinValue : 0), limit = new(BitConverter.DoubleToInt64Bits(Math.Min(reach, double.MaxValue)));
        Vector<double> shrink = new(1 / scale);
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default;
        Vector<double> c0 = default, c1 = default, c2 = default, c3 = default, square = default;
        for (int i = 0; i < distance.Length; i++)
        {
            Vector<long> bits = Vector.AsVectorInt64(distance[i]) ^ flip;
            Vector<double> outside = Vector.AsVectorDouble(Vector.GreaterThan(bits, limit) | Vector.LessThan(bits, Vector<long>.Zero));
            Vector<double> u = Vector.AndNot(distance[i], outside) * shrink, w = Vector.AndNot(weight[i], outside), y = response[i];
            s0 += w;
            c0 += w * y;
            square += w * y * y;
            s1 += w *= u;
            c1 += w * y;
            s2 += w *= u;
            c2 += w * y;
            s3 += w *= u;
            c3 += w * y;
            s4 += w *= u;
            s5 += w *= u;
            s6 += w * u;
        }

        ReadOnlySpan<Vector<double>> totals = [s0, s1, s2, s3, s4, s5, s6, c0, c1, c2, c3, square];
        for (int k = 0; k < sums.Length; k++)
            sums[k] += Vector.Sum(totals[k]);
    }

    /// <summary>Takes in sums whose y must be raised by <paramref name="shift"/> to be on this one's footing.</summary>
    public void Merge(PowerSums other, double shift)
    {
        Vectors.AddScaled(sums, 1, other.sums);
        Vectors.AddScaled(sums.AsSpan(Cross..Square), shift, other.sums);
        sums[Square] += shift * (2 * other.sums[Cross] + shift * other.Weight);
    }
}
