using System.Numerics;
using System.Runtime.InteropServices;

namespace DynRd.Statistics.Regression;

/// <summary>
/// Applies (I − H)^(−power) for cr2 and cr3. A unit's H = diag(w / its period's weight) + ZZᵀ, with Z its whitened regressors,
/// is only ever multiplied by vectors, so the cost is linear in the unit's length.
/// </summary>
internal sealed class Leverage
{
    /// <summary>A leverage this close to 1 is 1: the direction is fitted exactly and contributes nothing.</summary>
    public const double ExactFit = 1e-9;

    private const double SeriesLimit = 0.5, SeriesError = 1e-14;

    private readonly Solution solution;
    private readonly double power;
    private readonly int lanes;
    private readonly double[] whitener, indicatorMeans, intercept;
    private readonly Vector<double>[] projection;
    private Vector<double>[] whitened = [];
    private double[] roots = [], shares = [], terms = [];

    public Leverage(Solution solution, double power)
    {
        (this.solution, this.power) = (solution, power);
        lanes = solution.Equations.Rank / Vector<double>.Count + 1;
        projection = new Vector<double>[lanes];
        int stride = lanes * Vector<double>.Count;
        whitener = solution.Equations.Whitener(stride);

        // A unit has one row a period, which makes the periods' part of H diagonal. One intercept for all is a column of Z instead.
        intercept = new double[stride];
        intercept[^1] = solution.Intercepts == 1 ? 1 / Math.Sqrt(solution.TotalWeight) : 0;

        Layout layout = solution.Layout;
        indicatorMeans = new double[layout.Indicators > 0 ? solution.Moments.Groups * stride : 0];
        for (int group = 0; group * stride < indicatorMeans.Length; group++)
        {
            for (int c = layout.Dense; c < layout.Regressors; c++)
                Vectors.AddScaled(indicatorMeans.AsSpan(group * stride, stride), solution.Means[group * layout.Width + c], whitener.AsSpan(c * stride));
        }
    }

    /// <summary>Replaces each unit's v by √w (I − H)^(−power) √w v. The rows must be centred.</summary>
    public void Weigh(WindowRows rows, Span<double> values)
    {
        roots = Buffers.AtLeast(roots, values.Length);
        shares = Buffers.AtLeast(shares, values.Length);
        (double[] totals, bool byPeriod) = (solution.Moments.Weights, solution.Intercepts > 1);
        for (int i = 0; i < values.Length; i++)
        {
            // A row alone in its period is its own intercept, and is taken out here.
            double share = byPeriod ? rows.Weight[i] / totals[rows.Group[i]] : 0;
            (shares[i], roots[i]) = share < 1 - ExactFit ? (share, Math.Sqrt(rows.Weight[i])) : (0, 0);
            values[i] *= roots[i];
        }

        for (int unit = 0; unit < rows.Units; unit++)
        {
            int first = rows.UnitStart[unit];
            Apply(rows, first, values[first..rows.UnitStart[unit + 1]]);
        }

        for (int i = 0; i < values.Length; i++)
            values[i] *= roots[i];
    }

    private void Apply(WindowRows rows, int first, Span<double> values)
    {
        double bound = Whiten(rows, first, values.Length);
        if (values.Length == 1)
        {
            values[0] *= bound >= 1 - ExactFit ? 0 : power == 1 ? 1 / (1 - bound) : 1 / Math.Sqrt(1 - bound);
        }
        else if (bound > SeriesLimit)
        {
            ApplyExactly(first, values);
        }
        else
        {
            // (I − H)^(−p) = Σ p(p+1)…(p+k−1)/k! Hᵏ, and ‖Hᵏ‖ ≤ boundᵏ.
            Span<double> term = Buffers.Take(ref terms, values.Length);
            values.CopyTo(term);
            double coefficient = 1, k = 0;
            for (double size = bound; size > SeriesError; size *= bound)
            {
                coefficient *= (power + k) / ++k;
                MultiplyByHat(first, term);
                for (int i = 0; i < term.Length; i++)
                    values[i] += coefficient * term[i];
            }
        }
    }

    private void ApplyExactly(int first, Span<double> values) =>
        Lanczos.Apply(vector => MultiplyByHat(first, vector), h => h < 1 - ExactFit ? Math.Pow(1 - h, -power) : 0, values);

    /// <summary>Fills Z for one unit, and gives a bound on the greatest eigenvalue of its H.</summary>
    private double Whiten(WindowRows rows, int first, int count)
    {
        Span<Vector<double>> z = Buffers.Take(ref whitened, count * lanes);
        ReadOnlySpan<Vector<double>> basis = Vectors.Lanes(whitener), means = Vectors.Lanes(indicatorMeans), start = Vectors.Lanes(intercept);
        (double[][] columns, int dense, int slots) = (rows.Columns, rows.Layout.Dense, rows.Layout.Slots);
        Vector<double> trace = default;
        double share = 0;
        for (int i = first, at = 0; i < first + count; i++)
        {
            share = double.MaxNative(share, shares[i]);
            for (int lane = 0; lane < lanes; lane++)
            {
                Vector<double> sum = slots > 0 ? start[lane] - means[rows.Group[i] * lanes + lane] : start[lane];
                for (int c = 0; c < dense; c++)
                    sum += basis[c * lanes + lane] * columns[c][i];
                for (int slot = 0; slot < slots; slot++)
                    sum += basis[rows.SlotColumn[slot][i] * lanes + lane] * rows.SlotValue[slot][i];
                z[at++] = sum *= roots[i];
                trace += sum * sum;
            }
        }

        return share + Vector.Sum(trace);
    }

    private void MultiplyByHat(int first, Span<double> vector)
    {
        ReadOnlySpan<double> share = shares.AsSpan(first, vector.Length);
        if (lanes == 1)
        {
            ReadOnlySpan<Vector<double>> z = whitened.AsSpan(0, vector.Length);
            Vector<double> sum = default;
            for (int i = 0; i < vector.Length; i++)
                sum += z[i] * vector[i];
            for (int i = 0; i < vector.Length; i++)
                vector[i] = share[i] * vector[i] + Vector.Dot(z[i], sum);
            return;
        }

        Span<double> wide = MemoryMarshal.Cast<Vector<double>, double>(whitened.AsSpan());
        Span<double> total = MemoryMarshal.Cast<Vector<double>, double>(projection.AsSpan());
        total.Clear();
        for (int i = 0; i < vector.Length; i++)
            Vectors.AddScaled(total, vector[i], wide[(i * total.Length)..]);
        for (int i = 0; i < vector.Length; i++)
            vector[i] = share[i] * vector[i] + Vectors.Dot(total, wide[(i * total.Length)..]);
    }
}
