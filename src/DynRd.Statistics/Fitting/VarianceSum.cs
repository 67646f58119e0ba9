using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Fitting;

/// <summary>A figure with its standard error.</summary>
internal sealed record Measured(double Value, double StdError);

/// <summary>
/// The second pass of a fit: the sums over clusters of products of influences, in the paper's Proposition 6.
/// </summary>
internal sealed class VarianceSum(Fit fit) : IPanelSum<VarianceSum>
{
    /// <summary>In <see cref="withDensity"/>, the place of f, after those of the two responses' influences.</summary>
    private const int Density = 2;

    private readonly KernelWindow window = new(fit.Design);
    private readonly Influence influence = fit.NewInfluence();
    private readonly ClusterSums influences = new(fit.Design.Responses.Count, Math.Min(fit.Design.Responses.Count, 2));

    /// <summary>Of ψʸ, ψᴬ and f, a cluster's discounted density at the cutoff.</summary>
    private readonly ClusterSums withDensity = new(quantities: 3, crossed: 3);

    private double[] densities = [];

    /// <summary>v_ya: the covariance of the outcome's and the treatment's coefficients.</summary>
    public double Covariance => influences.Products(Responses.Outcome, Responses.Treatment);

    /// <summary>The clustered variance of a response's coefficient.</summary>
    public double Of(int response) => influences.Squares(response);

    /// <summary>
    /// F × a response's jump, where F is the mean of f over all units: the numerator or the denominator of the paper's
    /// equation (9). Its standard error is the delta method's.
    /// </summary>
    public Measured TimesDensity(int response)
    {
        double units = fit.Design.Sample.Shape.Units;
        double jump = fit.Coefficient(response);
        double density = withDensity.Total(Density) / units;
        double densityVariance = (withDensity.Squares(Density) / units - density * density) / units;
        double variance =
            density * density * Of(response)
            + jump * jump * densityVariance
            + 2 * density * jump * withDensity.Products(Density, response) / units;
        return new Measured(density * jump, Math.Sqrt(Math.Max(variance, 0)));
    }

    public void Add(PanelBlock block)
    {
        DesignMatrix rows = window.Fill(block);
        influence.Compute(rows);
        double[][] psi = influence.Values;
        influences.Add(psi, rows.Clusters);
        if (fit.Design.DensityWidth is not { } width)
            return;
        FindDensities(block, width);
        withDensity.Add([psi[Responses.Outcome], psi[Responses.Treatment], densities], rows.Clusters);
    }

    public void Merge(VarianceSum other)
    {
        influences.Merge(other.influences);
        withDensity.Merge(other.withDensity);
    }

    // f = Σₜ γᵗ max(1 − |x|/b, 0) / b
    private void FindDensities(PanelBlock block, double width)
    {
        Span<double> byCluster = Buffers.Take(ref densities, window.Rows.Clusters);
        ReadOnlySpan<int> rows = window.BlockRows;
        RowWeights weights = fit.Design.Sample.Weights;
        double[] distance = block.Distance;
        int[] start = window.Rows.ClusterStart;
        double shrink = 1 / width;
        for (int cluster = 0; cluster < byCluster.Length; cluster++)
        {
            double sum = 0;
            foreach (int row in rows[start[cluster]..start[cluster + 1]])
                sum += weights.Of(block, row) * double.MaxNative(1 - Math.Abs(distance[row]) * shrink, 0);
            byCluster[cluster] = sum * shrink;
        }
    }
}
