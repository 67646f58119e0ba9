using MathNet.Numerics.LinearAlgebra;

namespace DynRd.Statistics.Tests.Estimation;

/// <summary>
/// The estimator from its definition: explicit sums, a dummy column for every period, and each unit's whole hat matrix.
/// </summary>
internal static class BruteForce
{
    public static double Future(List<TestRow> rows, TestRow from, double gamma, Func<TestRow, double> value) =>
        rows.Where(row => row.Unit == from.Unit && row.Period >= from.Period)
            .Sum(row => Math.Pow(gamma, row.Period - from.Period) * value(row));

    /// <summary>Each response's jump, and the jumps' clustered covariance.</summary>
    public static (Vector<double> Jumps, Matrix<double> Covariance) Fit(
        IEnumerable<TestRow> rows,
        EstimateOptions options,
        Func<TestRow, double> discount,
        Func<TestRow, double[]> extra,
        Func<TestRow, double[]> responses
    )
    {
        double Weight(TestRow row) =>
            discount(row)
            * (Math.Abs(row.Running) / options.Bandwidth!.Value) switch
            {
                <= 1 and var u => options.Kernel == Kernel.Uniform ? 1
                : options.Kernel == Kernel.Triangular ? 1 - u
                : 1 - u * u,
                _ => 0,
            };
        TestRow[] window = [.. rows.Where(row => Weight(row) > 0)];
        int[] periods = [.. window.Select(row => row.Period).Distinct()];
        double[] Regressors(TestRow row) =>
            [
                row.Running >= 0 ? 1 : 0,
                row.Running,
                Math.Max(row.Running, 0),
                .. extra(row),
                .. options.NoPeriodEffects ? [1] : periods.Select(period => period == row.Period ? 1.0 : 0),
            ];
        Matrix<double> Weighted(Func<TestRow, double[]> cells) =>
            Matrix<double>.Build.DenseOfRows(
                window.Select(row => cells(row).Select(cell => cell * Math.Sqrt(Weight(row))))
            );

        // The pseudo-inverse leaves the jump alone whichever of the other columns are collinear.
        (Matrix<double> x, Matrix<double> y) = (Weighted(Regressors), Weighted(responses));
        Matrix<double> gram = x.TransposeThisAndMultiply(x),
            solver = Power(gram, -1, 1e-12 * gram.L2Norm()).TransposeAndMultiply(x);
        Matrix<double> coefficients = solver * y,
            residuals = y - x * coefficients;
        var covariance = Matrix<double>.Build.Dense(y.ColumnCount, y.ColumnCount);
        int units = 0;
        for (int first = 0, count; first < window.Length; first += count, units++)
        {
            count = window.Count(row => row.Unit == window[first].Unit);
            Matrix<double> own = residuals.SubMatrix(first, count, 0, y.ColumnCount),
                lever = solver.SubMatrix(0, x.ColumnCount, first, count);
            if (options.Vcov >= Vcov.Cr2)
            {
                Matrix<double> hat = x.SubMatrix(first, count, 0, x.ColumnCount) * lever;
                own =
                    Power(Matrix<double>.Build.DenseIdentity(count) - hat, options.Vcov == Vcov.Cr2 ? -0.5 : -1, 1e-9)
                    * own;
            }

            Vector<double> influence = lever.Row(0) * own;
            covariance += influence.OuterProduct(influence);
        }

        if (options.Vcov == Vcov.Cr1)
        {
            covariance *=
                units / (units - 1.0) * (window.Length - 1) / (window.Length - Math.Round((solver * x).Trace()));
        }

        return (coefficients.Row(0), covariance);
    }

    private static Matrix<double> Power(Matrix<double> matrix, double power, double zero)
    {
        var parts = ((matrix + matrix.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var values = Matrix<double>.Build.DiagonalOfDiagonalVector(
            parts.D.Diagonal().Map(value => value > zero ? Math.Pow(value, power) : 0)
        );
        return parts.EigenVectors * values * parts.EigenVectors.Transpose();
    }
}
