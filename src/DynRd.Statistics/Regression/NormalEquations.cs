using DynRd.Statistics.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace DynRd.Statistics.Regression;

/// <summary>
/// The Cholesky factorisation M = LLᵀ over the columns that are not collinear with earlier ones. Vectors going in and
/// out have every column, with 0 for the dropped.
/// </summary>
internal sealed class NormalEquations
{
    /// <summary>
    /// A column is collinear when less than this share of its sum of squares is its own. Rounding alone leaves about
    /// 10⁻¹³.
    /// </summary>
    private const double Tolerance = 1e-10;

    private readonly int size;
    private readonly List<int> kept = [];

    /// <summary>L, column after column.</summary>
    private readonly double[] lower;

    /// <param name="size">The number of columns.</param>
    /// <param name="entry">M at (a, b), for a ≤ b.</param>
    /// <param name="magnitude">Each column's sum of squares before anything was projected out of it.</param>
    public NormalEquations(int size, Func<int, int, double> entry, Func<int, double> magnitude)
    {
        // MathNet's factorisation stops at a collinear column, where this one has to skip it and go on.
        this.size = size;
        var rows = new List<double[]>();
        for (int column = 0; column < size; column++)
        {
            double[] row = new double[Rank + 1];
            for (int k = 0; k < Rank; k++)
                row[k] = (entry(kept[k], column) - Vectors.Dot(row.AsSpan(0, k), rows[k])) / rows[k][k];
            double own = entry(column, column) - Vectors.Dot(row, row);
            if (own > Tolerance * magnitude(column))
            {
                row[Rank] = Math.Sqrt(own);
                rows.Add(row);
                kept.Add(column);
            }
        }

        lower = new double[Rank * Rank];
        for (int i = 0; i < Rank; i++)
        {
            for (int k = 0; k <= i; k++)
                lower[k * Rank + i] = rows[i][k];
        }
    }

    public int Rank => kept.Count;

    public bool Keeps(int column) => kept.BinarySearch(column) >= 0;

    /// <summary>M⁻¹b.</summary>
    public double[] Solve(Func<int, double> b)
    {
        double[] packed = new double[Rank];
        for (int k = 0; k < Rank; k++)
            packed[k] = b(kept[k]);
        ManagedLinearAlgebraProvider.Instance.CholeskySolveFactored(lower, Rank, packed, 1);
        double[] solution = new double[size];
        for (int k = 0; k < Rank; k++)
            solution[kept[k]] = packed[k];
        return solution;
    }

    /// <summary>One row of M⁻¹.</summary>
    public double[] InverseRow(int row) => Solve(column => column == row ? 1 : 0);

    /// <summary>
    /// L⁻ᵀ, a row of <paramref name="stride"/> numbers for each column. With z = rᵀL⁻ᵀ, rᵀM⁻¹r′ is z·z′.
    /// </summary>
    public double[] Whitener(int stride)
    {
        double[] whitener = new double[size * stride];
        for (int k = 0; k < Rank; k++)
        {
            // Forward substitution on the k-th unit vector.
            Span<double> row = whitener.AsSpan(kept[k] * stride, Rank);
            row[k] = 1;
            for (int j = k; j < Rank; j++)
            {
                row[j] /= lower[j * Rank + j];
                Vectors.AddScaled(row[(j + 1)..], -row[j], lower.AsSpan(j * Rank + j + 1));
            }
        }

        return whitener;
    }
}
