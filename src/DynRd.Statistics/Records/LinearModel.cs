using DynRd.Statistics.Numerics;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Records;

/// <summary>An intercept and a coefficient for each predictor.</summary>
internal sealed record LinearModel(double Intercept, double[] Coefficients)
{
    public bool IsFinite => double.IsFinite(Intercept) && Array.TrueForAll(Coefficients, double.IsFinite);

    /// <summary>The least-squares fit of the only response, with one intercept.</summary>
    public static LinearModel Of(Solution solution) => new(solution.Intercept(0), solution.Coefficients[0]);

    /// <summary>This model moved by a share of a step.</summary>
    public LinearModel Plus(LinearModel step, double share)
    {
        double[] coefficients = [.. Coefficients];
        Vectors.AddScaled(coefficients, share, step.Coefficients);
        return new LinearModel(Intercept + share * step.Intercept, coefficients);
    }

    /// <summary>
    /// Its value at the rows from <paramref name="firstRow"/> on, as many as <paramref name="into"/> holds.
    /// </summary>
    public void Predict(DesignMatrix rows, int firstRow, Span<double> into)
    {
        into.Fill(Intercept);
        for (int dense = 0; dense < rows.Layout.Dense; dense++)
            Vectors.AddScaled(into, Coefficients[dense], rows.Columns[dense].AsSpan(firstRow));
        foreach (int[] indicators in rows.FactorIndicator)
        {
            for (int i = 0; i < into.Length; i++)
                into[i] += Coefficients[indicators[firstRow + i]];
        }
    }
}
