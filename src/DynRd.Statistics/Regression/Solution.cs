using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Regression;

/// <summary>
/// The weighted least-squares fit that a set of moments determines, with the groups' intercepts absorbed.
/// </summary>
internal sealed class Solution
{
    /// <summary>A coefficient below this share of its response's spread is rounding, not signal.</summary>
    private const double Negligible = 1e-10;

    /// <summary>The moments' products about the groups' means.</summary>
    private readonly double[] centred;

    public Solution(Moments moments)
    {
        Moments = moments;
        int width = Layout.Width;
        centred = [.. moments.Products];
        Means = new double[moments.Anchors.Length];
        for (int group = 0; group < moments.Groups; group++)
        {
            double weight = moments.Weights[group];
            if (weight == 0)
                continue;
            Intercepts++;
            TotalWeight += weight;
            ReadOnlySpan<double> sums = moments.Sums.AsSpan(group * width, width);
            for (int column = 0; column < width; column++)
                Means[group * width + column] = moments.Anchors[group * width + column] + sums[column] / weight;

            // Σw(a − ā)(b − b̄) = Σwab − Σ over groups of (Σwa)(Σwb)/Σw
            for (int a = 0; a < Layout.Regressors; a++)
                Vectors.AddScaled(centred.AsSpan(a * width + a, width - a), -sums[a] / weight, sums[a..]);
        }

        Equations = new NormalEquations(
            Layout.Regressors,
            entry: (a, b) => centred[a * width + b],
            magnitude: a => moments.Products[a * width + a]
        );
        Coefficients = new double[Layout.Responses][];
        for (int response = 0; response < Layout.Responses; response++)
            Coefficients[response] = Equations.Solve(a => centred[a * width + Layout.NumberOfResponse(response)]);
    }

    public Moments Moments { get; }

    public RegressionLayout Layout => Moments.Layout;

    public NormalEquations Equations { get; }

    /// <summary>The groups that have rows.</summary>
    public int Intercepts { get; }

    public int Parameters => Equations.Rank + Intercepts;

    public double TotalWeight { get; }

    /// <summary>The weighted mean of each column, group after group.</summary>
    public double[] Means { get; }

    /// <summary>By response, then regressor.</summary>
    public double[][] Coefficients { get; }

    /// <summary>The weighted mean of a column over all groups.</summary>
    public double Mean(int column)
    {
        double sum = 0;
        for (int group = 0; group < Moments.Groups; group++)
            sum += Moments.Weights[group] * Means[group * Layout.Width + column];
        return sum / TotalWeight;
    }

    public double MeanOfResponse(int response) => Mean(Layout.NumberOfResponse(response));

    /// <summary>A response's fitted value where every regressor is 0, for a fit with one intercept.</summary>
    public double Intercept(int response) => MeanOfResponse(response) - Vectors.Dot(Coefficients[response], Means);

    /// <summary>Whether a value in a response's units is zero but for rounding.</summary>
    public bool IsZero(double value, int response) =>
        Math.Abs(value) <= Negligible * Math.Sqrt(Moments.Squares[response] / TotalWeight);

    /// <summary>A response's variance within groups, and how much of that the regressors leave unexplained.</summary>
    public (double Within, double Unexplained) VarianceOf(int response)
    {
        int width = Layout.Width;
        int column = Layout.NumberOfResponse(response);
        double within = Moments.Squares[response];
        for (int group = 0; group < Moments.Groups; group++)
        {
            double sum = Moments.Sums[group * width + column];
            if (sum != 0)
                within -= sum * (sum / Moments.Weights[group]);
        }

        return (Math.Max(within, 0) / TotalWeight, Math.Max(within - ExplainedSquares(response), 0) / TotalWeight);
    }

    /// <summary>The weighted sum of squares, within groups, that the regressors explain of a response.</summary>
    public double ExplainedSquares(int response)
    {
        double explained = 0;
        for (int a = 0; a < Layout.Regressors; a++)
            explained += Coefficients[response][a] * centred[a * Layout.Width + Layout.NumberOfResponse(response)];
        return explained;
    }

    /// <summary>Subtracts each row's group means from the dense regressors and the responses.</summary>
    public void Centre(DesignMatrix rows)
    {
        ReadOnlySpan<int> group = rows.Group.AsSpan(0, rows.Count);
        double[] means = Means;
        int width = Layout.Width;
        for (int column = 0; column < rows.Columns.Length; column++)
        {
            Span<double> values = rows.Columns[column].AsSpan(0, group.Length);
            int number = Layout.NumberOf(column);
            for (int i = 0; i < group.Length; i++)
                values[i] -= means[group[i] * width + number];
        }
    }
}
