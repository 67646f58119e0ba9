using System.Numerics;
using System.Runtime.InteropServices;
using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Regression;

/// <summary>
/// The rows z = √w rᵀL⁻ᵀ of a batch, where M = LLᵀ. The regressors' part of the hat matrix is then ZZᵀ. Each row is
/// padded to whole vectors.
/// </summary>
internal sealed class WhitenedRegressors
{
    /// <summary>Without covariates a row fits this many vectors.</summary>
    public const int FewestLanes = 2;

    private readonly double[] whitener;

    /// <summary>What every row starts from: zeros, and in the last place the column of a single intercept.</summary>
    private readonly double[] intercept;

    /// <summary>The whitened means of the indicators, which are not centred, group after group.</summary>
    private readonly double[] indicatorMeans = [];

    private Vector<double>[] whitened = [];

    public WhitenedRegressors(Solution solution)
    {
        Lanes = Math.Max(solution.Equations.Rank / Vector<double>.Count + 1, FewestLanes);
        whitener = solution.Equations.Whitener(Stride);
        intercept = new double[Stride];
        if (solution.Intercepts == 1)
            intercept[^1] = 1 / Math.Sqrt(solution.TotalWeight);

        RegressionLayout layout = solution.Layout;
        if (layout.Indicators == 0)
            return;
        indicatorMeans = new double[solution.Moments.Groups * Stride];
        for (int group = 0; group < solution.Moments.Groups; group++)
        {
            Span<double> means = indicatorMeans.AsSpan(group * Stride, Stride);
            for (int indicator = layout.Dense; indicator < layout.Regressors; indicator++)
            {
                double mean = solution.Means[group * layout.Width + indicator];
                Vectors.AddScaled(means, mean, whitener.AsSpan(indicator * Stride));
            }
        }
    }

    /// <summary>The vectors in a row.</summary>
    public int Lanes { get; }

    /// <summary>The numbers in a row.</summary>
    public int Stride => Lanes * Vector<double>.Count;

    public ReadOnlySpan<Vector<double>> AsVectors(int firstRow, int rows) =>
        whitened.AsSpan(firstRow * Lanes, rows * Lanes);

    public ReadOnlySpan<double> AsNumbers(int firstRow, int rows) =>
        MemoryMarshal.Cast<Vector<double>, double>(AsVectors(firstRow, rows));

    /// <param name="rows">The batch, centred.</param>
    /// <param name="rootWeights">√w for each row.</param>
    public void Fill(DesignMatrix rows, double[] rootWeights)
    {
        int count = rows.Count;
        int lanes = Lanes;
        int dense = rows.Layout.Dense;
        int factors = rows.Layout.Factors;
        double[][] columns = rows.Columns;
        Span<Vector<double>> z = Buffers.Take(ref whitened, count * lanes);
        ReadOnlySpan<Vector<double>> basis = Vectors.Lanes(whitener);
        ReadOnlySpan<Vector<double>> means = Vectors.Lanes(indicatorMeans);
        ReadOnlySpan<Vector<double>> start = Vectors.Lanes(intercept);
        for (int i = 0; i < count; i++)
        {
            // Two lanes at a time; an odd last one is done twice.
            for (int lane = 0; lane < lanes; lane += 2)
            {
                int nextLane = Math.Min(lane + 1, lanes - 1);
                Vector<double> low = start[lane];
                Vector<double> high = start[nextLane];
                for (int column = 0; column < dense; column++)
                {
                    var value = new Vector<double>(columns[column][i]);
                    low += basis[column * lanes + lane] * value;
                    high += basis[column * lanes + nextLane] * value;
                }

                if (factors > 0)
                {
                    low -= means[rows.Group[i] * lanes + lane];
                    high -= means[rows.Group[i] * lanes + nextLane];
                }

                for (int factor = 0; factor < factors; factor++)
                {
                    int at = rows.FactorIndicator[factor][i] * lanes;
                    double value = rows.FactorValue[factor][i];
                    low += basis[at + lane] * value;
                    high += basis[at + nextLane] * value;
                }

                z[i * lanes + lane] = low * rootWeights[i];
                z[i * lanes + nextLane] = high * rootWeights[i];
            }
        }
    }
}
