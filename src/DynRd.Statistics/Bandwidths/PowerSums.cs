using System.Numerics;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Bandwidths;

/// <summary>Over one side's rows within a distance: Σwuᵏ, Σwuᵏy and Σwy², from which the rules' polynomial pilots are solved.</summary>
/// <param name="side">0 for untreated, 1 for treated.</param>
/// <param name="reach">The greatest |x| included.</param>
/// <param name="scale">u = x / scale.</param>
/// <param name="degree">The highest degree that will be fitted, 0, 2 or 3; sums that only a higher one needs are skipped.</param>
internal sealed class PowerSums(int side, double reach, double scale, int degree)
{
    private const int Cross = 7,
        Square = 11;

    private readonly double[] sums = new double[12];

    /// <summary>Σw: the number of rows, when they are not weighted.</summary>
    public double Weight => sums[0];

    /// <summary>Σw(y − ȳ)²</summary>
    public double SquaredDeviations => Math.Max(sums[Square] - sums[Cross] * sums[Cross] / Weight, 0);

    /// <summary>The second derivative of the least-squares parabola; 0 where the rows cannot fix one.</summary>
    public double Curvature() =>
        2
        * new NormalEquations(3, (a, b) => sums[a + b], a => sums[2 * a]).Solve(a => sums[Cross + a])[2]
        / (scale * scale);

    /// <summary>The third derivative and the mean squared residual of y on (1, D, x, x², x³), over both sides.</summary>
    public (double ThirdDerivative, double Variance) Cubic(PowerSums treated)
    {
        // Regressor 0 is D, and regressor k + 1 is uᵏ.
        double Both(int index) => sums[index] + treated.sums[index];
        double Entry(int a, int b) => a == 0 ? treated.sums[Math.Max(b - 1, 0)] : Both(a + b - 2);
        double Right(int a) => a == 0 ? treated.sums[Cross] : Both(Cross + a - 1);
        double[] coefficients = new NormalEquations(5, Entry, a => Entry(a, a)).Solve(Right);
        double residual = Both(Square) - Vectors.Dot(coefficients, [Right(0), Right(1), Right(2), Right(3), Right(4)]);
        return (6 * coefficients[4] / (scale * scale * scale), Math.Max(residual, 0) / Both(0));
    }

    /// <summary>Adds rows, which the caller pads to whole vectors with ineligible ones.</summary>
    public void Add(
        ReadOnlySpan<Vector<double>> distance,
        ReadOnlySpan<Vector<double>> response,
        ReadOnlySpan<Vector<double>> weight
    )
    {
        Span<Vector<double>> totals = stackalloc Vector<double>[sums.Length];
        Total(distance, response[..distance.Length], weight[..distance.Length], totals);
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

    // A method of its own with no calls in it, so that the twelve sums stay in registers.
    private void Total(
        ReadOnlySpan<Vector<double>> distance,
        ReadOnlySpan<Vector<double>> response,
        ReadOnlySpan<Vector<double>> weight,
        Span<Vector<double>> into
    )
    {
        // With this side's sign flipped away, its rows are those whose bits lie from 0 to the reach's; the other side's are negative.
        (long flip, long limit, double shrink, int highest) = (
            side == 0 ? long.MinValue : 0,
            BitConverter.DoubleToInt64Bits(double.MinNative(reach, double.MaxValue)),
            1 / scale,
            degree
        );
        Vector<double> s0 = default,
            s1 = default,
            s2 = default,
            s3 = default,
            s4 = default,
            s5 = default,
            s6 = default;
        Vector<double> c0 = default,
            c1 = default,
            c2 = default,
            c3 = default,
            square = default;
        for (int i = 0; i < distance.Length; i++)
        {
            Vector<long> bits = Vector.AsVectorInt64(distance[i]) ^ new Vector<long>(flip);
            Vector<double> outside = Vector.AsVectorDouble(
                Vector.LessThan((new Vector<long>(limit) - bits) | bits, Vector<long>.Zero)
            );
            Vector<double> w = Vector.AndNot(weight[i], outside),
                y = response[i];
            s0 += w;
            c0 = Vector.MultiplyAddEstimate(w, y, c0);
            square = Vector.MultiplyAddEstimate(w * y, y, square);
            if (highest == 0)
                continue;
            Vector<double> u = Vector.AndNot(distance[i], outside) * shrink;
            s1 += w *= u;
            c1 = Vector.MultiplyAddEstimate(w, y, c1);
            s2 += w *= u;
            c2 = Vector.MultiplyAddEstimate(w, y, c2);
            s3 += w *= u;
            s4 = Vector.MultiplyAddEstimate(w, u, s4);
            if (highest == 2)
                continue;
            c3 = Vector.MultiplyAddEstimate(w, y, c3);
            s5 += w *= u * u;
            s6 = Vector.MultiplyAddEstimate(w, u, s6);
        }

        (into[0], into[1], into[2], into[3], into[4], into[5]) = (s0, s1, s2, s3, s4, s5);
        (into[6], into[Cross], into[Cross + 1], into[Cross + 2], into[Cross + 3], into[Square]) = (
            s6,
            c0,
            c1,
            c2,
            c3,
            square
        );
    }
}
