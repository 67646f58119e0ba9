using System.Numerics;
using System.Runtime.InteropServices;
using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Regression;

/// <summary>
/// Applies (I − H)^(−power) for cr2 and cr3. A unit's H = diag(w / its period's weight) + ZZᵀ, with Z its whitened regressors,
/// is only ever multiplied by vectors, so the cost is linear in the unit's length.
/// </summary>
internal sealed class Leverage
{
    /// <summary>A leverage this close to 1 is 1: the direction is fitted exactly and contributes nothing.</summary>
    public const double ExactFit = 1e-9;

    /// <summary>Without covariates a row of Z fits this many vectors, which then stay in registers.</summary>
    private const int Narrow = 2;

    private const double SeriesLimit = 0.5,
        SeriesError = 1e-14;

    private readonly Solution solution;
    private readonly double power;
    private readonly int lanes;
    private readonly double[] whitener,
        indicatorMeans,
        intercept,
        projection;
    private Vector<double>[] whitened = [];
    private double[] roots = [],
        shares = [],
        terms = [];

    public Leverage(Solution solution, double power)
    {
        (this.solution, this.power) = (solution, power);
        lanes = Math.Max(solution.Equations.Rank / Vector<double>.Count + 1, Narrow);
        int stride = lanes * Vector<double>.Count;
        projection = new double[stride];
        whitener = solution.Equations.Whitener(stride);

        // A unit has one row a period, which makes the periods' part of H diagonal. One intercept for all is a column of Z instead.
        intercept = new double[stride];
        intercept[^1] = solution.Intercepts == 1 ? 1 / Math.Sqrt(solution.TotalWeight) : 0;

        Layout layout = solution.Layout;
        indicatorMeans = new double[layout.Indicators > 0 ? solution.Moments.Groups * stride : 0];
        for (int group = 0; group * stride < indicatorMeans.Length; group++)
        {
            for (int c = layout.Dense; c < layout.Regressors; c++)
            {
                Vectors.AddScaled(
                    indicatorMeans.AsSpan(group * stride, stride),
                    solution.Means[group * layout.Width + c],
                    whitener.AsSpan(c * stride)
                );
            }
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

        Whiten(rows);
        terms = Buffers.AtLeast(terms, values.Length);
        values.CopyTo(terms);
        for (int unit = 0; unit < rows.Units; unit++)
        {
            int first = rows.UnitStart[unit];
            Span<double> own = values[first..rows.UnitStart[unit + 1]];
            if (lanes == Narrow ? !TryNarrowSeries(first, own) : !TrySeries(first, own))
                ApplyExactly(first, own);
        }

        for (int i = 0; i < values.Length; i++)
            values[i] *= roots[i];
    }

    private void Whiten(WindowRows rows)
    {
        int count = rows.Count,
            width = lanes;
        Span<Vector<double>> z = Buffers.Take(ref whitened, count * width);
        ReadOnlySpan<Vector<double>> basis = Vectors.Lanes(whitener),
            means = Vectors.Lanes(indicatorMeans),
            start = Vectors.Lanes(intercept);
        (double[][] columns, int dense, int slots, double[] root) = (
            rows.Columns,
            rows.Layout.Dense,
            rows.Layout.Slots,
            roots
        );
        for (int i = 0; i < count; i++)
        {
            // Two lanes at a time; an odd last one is done twice.
            for (int lane = 0; lane < width; lane += 2)
            {
                int next = Math.Min(lane + 1, width - 1);
                Vector<double> one = start[lane],
                    two = start[next];
                for (int c = 0; c < dense; c++)
                {
                    var value = new Vector<double>(columns[c][i]);
                    one += basis[c * width + lane] * value;
                    two += basis[c * width + next] * value;
                }

                if (slots > 0)
                    (one, two) = (one - means[rows.Group[i] * width + lane], two - means[rows.Group[i] * width + next]);
                for (int slot = 0; slot < slots; slot++)
                {
                    (int at, double value) = (rows.SlotColumn[slot][i] * width, rows.SlotValue[slot][i]);
                    one += basis[at + lane] * value;
                    two += basis[at + next] * value;
                }

                z[i * width + lane] = one * root[i];
                z[i * width + next] = two * root[i];
            }
        }
    }

    // (I − H)^(−p) = Σ p(p+1)…(p+k−1)/k! Hᵏ. The greatest share plus the trace of ZZᵀ bounds ‖H‖, and so the terms needed.
    private bool TrySeries(int first, Span<double> values)
    {
        ReadOnlySpan<double> z = MemoryMarshal.Cast<Vector<double>, double>(
            whitened.AsSpan(first * lanes, values.Length * lanes)
        );
        Span<double> term = terms.AsSpan(first, values.Length);
        double share = 0;
        foreach (double each in shares.AsSpan(first, values.Length))
            share = double.MaxNative(share, each);
        double bound = share + Vectors.Dot(z, z);
        for (double size = bound, coefficient = 1, k = 0; bound <= SeriesLimit && size > SeriesError; size *= bound)
        {
            MultiplyByHat(first, term);
            Vectors.AddScaled(values, coefficient *= (power + k) / ++k, term);
        }

        return bound <= SeriesLimit;
    }

    // The same series with each term's loops fused into one: most of a default estimate's time would otherwise be spent here.
    private bool TryNarrowSeries(int first, Span<double> values)
    {
        ReadOnlySpan<Vector<double>> z = whitened.AsSpan(first * Narrow, values.Length * Narrow);
        ReadOnlySpan<double> share = shares.AsSpan(first, values.Length);
        Span<double> term = terms.AsSpan(first, values.Length);
        Vector<double> one = default,
            two = default,
            trace = default;
        double greatest = 0;
        for (int i = 0; i < values.Length; i++)
        {
            Vector<double> a = z[2 * i],
                b = z[2 * i + 1];
            one += a * values[i];
            two += b * values[i];
            trace += a * a + b * b;
            greatest = double.MaxNative(greatest, share[i]);
        }

        double bound = greatest + Vector.Sum(trace);
        for (double size = bound, coefficient = 1, k = 0; bound <= SeriesLimit && size > SeriesError; size *= bound)
        {
            coefficient *= (power + k) / ++k;
            Vector<double> nextOne = default,
                nextTwo = default;
            for (int i = 0; i < values.Length; i++)
            {
                Vector<double> a = z[2 * i],
                    b = z[2 * i + 1];
                double value = term[i] = share[i] * term[i] + Vector.Sum(a * one + b * two);
                values[i] += coefficient * value;
                nextOne += a * value;
                nextTwo += b * value;
            }

            (one, two) = (nextOne, nextTwo);
        }

        return bound <= SeriesLimit;
    }

    private void ApplyExactly(int first, Span<double> values) =>
        Lanczos.Apply(
            vector => MultiplyByHat(first, vector),
            h => h < 1 - ExactFit ? Math.Pow(1 - h, -power) : 0,
            values
        );

    private void MultiplyByHat(int first, Span<double> vector)
    {
        Span<double> z = MemoryMarshal.Cast<Vector<double>, double>(whitened.AsSpan(first * lanes));
        Array.Clear(projection);
        for (int i = 0; i < vector.Length; i++)
            Vectors.AddScaled(projection, vector[i], z[(i * projection.Length)..]);
        for (int i = 0; i < vector.Length; i++)
            vector[i] = shares[first + i] * vector[i] + Vectors.Dot(projection, z[(i * projection.Length)..]);
    }
}
