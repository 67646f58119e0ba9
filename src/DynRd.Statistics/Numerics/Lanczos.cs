using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace DynRd.Statistics.Numerics;

/// <summary>
/// f(H)v for a symmetric H with eigenvalues from 0 to 1, given only a way to multiply by it. An orthonormal basis Q of
/// v, Hv, H²v, … makes QᵀHQ a small tridiagonal T, and f(H)v = ‖v‖ Q f(T) e₁.
/// </summary>
internal static class Lanczos
{
    /// <summary>A new direction shorter than this is rounding: the basis is complete.</summary>
    private const double Exhausted = 1e-13;

    /// <summary>The answer has converged when doubling the basis changes it by less than this share.</summary>
    private const double Settled = 1e-12;

    private const int FirstTrialSize = 16;

    /// <param name="multiply">Replaces a vector by H times it.</param>
    /// <param name="function">f, on an eigenvalue.</param>
    /// <param name="vector">v, replaced by f(H)v.</param>
    public static void Apply(Action<double[]> multiply, Func<double, double> function, Span<double> vector)
    {
        double norm = Length(vector);
        if (norm == 0)
            return;

        List<double[]> basis = [];
        List<double> diagonal = [];
        List<double> offDiagonal = [];
        double[] next = vector.ToArray();
        double[] coordinates = [];
        double length = norm;
        while (true)
        {
            double[] direction = new double[next.Length];
            Vectors.AddScaled(direction, 1 / length, next);
            basis.Add(direction);
            direction.CopyTo(next, 0);
            multiply(next);
            diagonal.Add(Vectors.Dot(next, direction));

            // Rounding spoils orthogonality unless every earlier direction is removed, twice.
            Orthogonalise(next, basis);
            Orthogonalise(next, basis);
            length = Length(next);

            bool isComplete = !(length > Exhausted) || basis.Count == next.Length;
            if (isComplete || (basis.Count >= FirstTrialSize && BitOperations.IsPow2(basis.Count)))
            {
                double[] earlier = coordinates;
                coordinates = FirstColumn(diagonal, offDiagonal, function);
                if (isComplete || HasSettled(earlier, coordinates))
                    break;
            }

            offDiagonal.Add(length);
        }

        vector.Clear();
        for (int k = 0; k < coordinates.Length; k++)
            Vectors.AddScaled(vector, norm * coordinates[k], basis[k]);
    }

    private static double Length(ReadOnlySpan<double> vector) => Math.Sqrt(Vectors.Dot(vector, vector));

    private static void Orthogonalise(double[] vector, List<double[]> basis)
    {
        foreach (double[] direction in basis)
            Vectors.AddScaled(vector, -Vectors.Dot(vector, direction), direction);
    }

    private static bool HasSettled(double[] earlier, double[] now)
    {
        double[] change = [.. now];
        Vectors.AddScaled(change.AsSpan(0, earlier.Length), -1, earlier);
        return Vectors.Dot(change, change) <= Settled * Settled * Vectors.Dot(now, now);
    }

    /// <summary>f(T) e₁.</summary>
    private static double[] FirstColumn(List<double> diagonal, List<double> offDiagonal, Func<double, double> function)
    {
        int order = diagonal.Count;
        double[] matrix = new double[order * order];
        for (int i = 0; i < order; i++)
            matrix[i * order + i] = diagonal[i];
        for (int i = 1; i < order; i++)
        {
            matrix[i * order + i - 1] = offDiagonal[i - 1];
            matrix[(i - 1) * order + i] = offDiagonal[i - 1];
        }

        double[] eigenvectors = new double[order * order];
        var eigenvalues = new Complex[order];
        double[] unused = new double[order * order];
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(
            isSymmetric: true,
            order,
            matrix,
            eigenvectors,
            eigenvalues,
            unused
        );

        double[] column = new double[order];
        for (int k = 0; k < order; k++)
        {
            ReadOnlySpan<double> eigenvector = eigenvectors.AsSpan(k * order);
            Vectors.AddScaled(column, function(eigenvalues[k].Real) * eigenvector[0], eigenvector);
        }

        return column;
    }
}
