using System.Numerics;
using DynRd.Statistics.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace DynRd.Statistics.Regression;

/// <summary>f(H)v for a symmetric H with eigenvalues from 0 to 1, given only a way to multiply by it.</summary>
internal static class Lanczos
{
    private const double Exhausted = 1e-13,
        Settled = 1e-12;

    /// <param name="multiply">Replaces a vector by H times it.</param>
    /// <param name="function">f, on an eigenvalue.</param>
    /// <param name="vector">v, replaced by f(H)v.</param>
    public static void Apply(Action<double[]> multiply, Func<double, double> function, Span<double> vector)
    {
        double norm = Math.Sqrt(Vectors.Dot(vector, vector));
        if (norm == 0)
            return;

        // An orthonormal basis Q of v, Hv, H²v, … makes QᵀHQ a small tridiagonal T, and f(H)v = ‖v‖ Q f(T) e₁.
        List<double[]> basis = [];
        List<double> diagonal = [],
            beside = [];
        double[] next = vector.ToArray(),
            weights = [];
        for (double length = norm; ; )
        {
            double[] unit = new double[next.Length];
            Vectors.AddScaled(unit, 1 / length, next);
            basis.Add(unit);
            unit.CopyTo(next, 0);
            multiply(next);
            diagonal.Add(Vectors.Dot(next, unit));

            // Rounding spoils orthogonality unless every earlier direction is removed, twice.
            for (int k = 0; k < 2 * basis.Count; k++)
                Vectors.AddScaled(next, -Vectors.Dot(next, basis[k % basis.Count]), basis[k % basis.Count]);
            length = Math.Sqrt(Vectors.Dot(next, next));

            bool complete = !(length > Exhausted) || basis.Count == next.Length;
            if (complete || (basis.Count >= 16 && BitOperations.IsPow2(basis.Count)))
            {
                (double[] earlier, weights) = (weights, FirstColumn(diagonal, beside, function));
                double[] change = [.. weights];
                Vectors.AddScaled(change.AsSpan(0, earlier.Length), -1, earlier);
                if (complete || Vectors.Dot(change, change) <= Settled * Settled * Vectors.Dot(weights, weights))
                    break;
            }

            beside.Add(length);
        }

        vector.Clear();
        for (int k = 0; k < weights.Length; k++)
            Vectors.AddScaled(vector, norm * weights[k], basis[k]);
    }

    private static double[] FirstColumn(List<double> diagonal, List<double> beside, Func<double, double> function)
    {
        int order = diagonal.Count;
        double[] matrix = new double[order * order],
            vectors = new double[order * order],
            column = new double[order];
        for (int i = 0; i < order; i++)
        {
            matrix[i * order + i] = diagonal[i];
            if (i > 0)
                matrix[i * order + i - 1] = matrix[(i - 1) * order + i] = beside[i - 1];
        }

        var values = new Complex[order];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(
            isSymmetric: true,
            order,
            matrix,
            vectors,
            values,
            new double[order * order]
        );
        for (int k = 0; k < order; k++)
            Vectors.AddScaled(column, function(values[k].Real) * vectors[k * order], vectors.AsSpan(k * order));
        return column;
    }
}
