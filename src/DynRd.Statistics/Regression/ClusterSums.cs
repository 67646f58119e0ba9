using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Regression;

/// <summary>
/// Sums over clusters of quantities that each cluster has one of, such as its influence, with their squares and
/// products. Every clustered variance is taken from one of these.
/// </summary>
/// <param name="quantities">How many a cluster has.</param>
/// <param name="crossed">How many of them, from the first, are also multiplied by one another.</param>
internal sealed class ClusterSums(int quantities, int crossed = 0)
{
    private readonly double[] totals = new double[quantities];
    private readonly double[] squares = new double[quantities];
    private readonly double[] products = new double[crossed * crossed];

    public double Total(int quantity) => totals[quantity];

    public double Squares(int quantity) => squares[quantity];

    public double Products(int one, int other) => products[Math.Min(one, other) * crossed + Math.Max(one, other)];

    /// <param name="values">By quantity, then cluster.</param>
    /// <param name="clusters">How many clusters they are for.</param>
    public void Add(ReadOnlySpan<double[]> values, int clusters)
    {
        for (int quantity = 0; quantity < quantities; quantity++)
        {
            ReadOnlySpan<double> own = values[quantity].AsSpan(0, clusters);
            totals[quantity] += Vectors.Sum(own);
            squares[quantity] += Vectors.Dot(own, own);
            for (int other = quantity + 1; other < crossed; other++)
                products[quantity * crossed + other] += Vectors.Dot(own, values[other]);
        }
    }

    public void Merge(ClusterSums other)
    {
        Vectors.Add(totals, other.totals);
        Vectors.Add(squares, other.squares);
        Vectors.Add(products, other.products);
    }
}
