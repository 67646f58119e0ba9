using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Regression;

/// <summary>A fixed combination of the centred regressors, such as a fitted value.</summary>
internal sealed class LinearForm
{
    private readonly double[] coefficients;

    // Indicators stay sparse by never being centred: their group means enter through this one number a group.
    private readonly double[] indicatorMeans;

    public LinearForm(Solution solution, double[] coefficients)
    {
        this.coefficients = coefficients;
        Layout layout = solution.Layout;
        indicatorMeans = new double[layout.Indicators > 0 ? solution.Moments.Groups : 0];
        for (int group = 0; group < indicatorMeans.Length; group++)
        {
            indicatorMeans[group] = Vectors.Dot(
                coefficients.AsSpan(layout.Dense),
                solution.Means.AsSpan(group * layout.Width + layout.Dense)
            );
        }
    }

    /// <summary>Row <paramref name="regressor"/> of M⁻¹: times w·e and summed, it is the error of that coefficient.</summary>
    public static LinearForm Lever(Solution solution, int regressor) =>
        new(solution, solution.Equations.Solve(c => c == regressor ? 1 : 0));

    /// <summary>Adds <paramref name="sign"/> times the form's value at each of the rows, which must be centred.</summary>
    public void AddTo(Span<double> target, double sign, WindowRows rows)
    {
        for (int c = 0; c < rows.Layout.Dense; c++)
            Vectors.AddScaled(target, sign * coefficients[c], rows.Columns[c]);
        for (int i = 0; rows.Layout.Slots > 0 && i < target.Length; i++)
        {
            double value = -indicatorMeans[rows.Group[i]];
            for (int slot = 0; slot < rows.Layout.Slots; slot++)
                value += coefficients[rows.SlotColumn[slot][i]] * rows.SlotValue[slot][i];
            target[i] += sign * value;
        }
    }
}
