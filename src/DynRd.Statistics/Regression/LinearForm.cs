using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Regression;

/// <summary>A fixed combination of the centred regressors, such as a fitted value.</summary>
internal sealed class LinearForm
{
    private readonly double[] coefficients;

    // Indicators stay sparse by never being centred: their group means enter through this one number a group.
    private readonly double[] indicatorMeans = [];

    public LinearForm(Solution solution, double[] coefficients)
    {
        this.coefficients = coefficients;
        RegressionLayout layout = solution.Layout;
        if (layout.Indicators == 0)
            return;
        indicatorMeans = new double[solution.Moments.Groups];
        for (int group = 0; group < indicatorMeans.Length; group++)
        {
            ReadOnlySpan<double> means = solution.Means.AsSpan(group * layout.Width + layout.Dense);
            indicatorMeans[group] = Vectors.Dot(coefficients.AsSpan(layout.Dense), means);
        }
    }

    /// <summary>
    /// Adds <paramref name="scale"/> times the form's value at each of the rows, which must be centred.
    /// </summary>
    public void AddTo(Span<double> target, double scale, DesignMatrix rows)
    {
        for (int dense = 0; dense < rows.Layout.Dense; dense++)
            Vectors.AddScaled(target, scale * coefficients[dense], rows.Columns[dense]);
        int factors = rows.Layout.Factors;
        if (factors == 0)
            return;
        for (int i = 0; i < target.Length; i++)
        {
            double value = -indicatorMeans[rows.Group[i]];
            for (int factor = 0; factor < factors; factor++)
                value += coefficients[rows.FactorIndicator[factor][i]] * rows.FactorValue[factor][i];
            target[i] += scale * value;
        }
    }
}
