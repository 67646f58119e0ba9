using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Diagnostics;

/// <summary>The weighted count of rows in each bin.</summary>
internal sealed class Histogram(Bins bins, RowWeights weights) : IPanelSum<Histogram>
{
    private readonly long[] lastUnitIn = new long[bins.Count];
    private long unitsSeen;

    /// <summary>Σw</summary>
    public double[] Counts { get; } = new double[bins.Count];

    /// <summary>Σw²: about the variance of a count.</summary>
    public double[] Variances { get; } = new double[bins.Count];

    /// <summary>The distinct units with a weighted row in each bin.</summary>
    public long[] Units { get; } = new long[bins.Count];

    public void Add(PanelBlock block)
    {
        double[] distance = block.Distance;
        for (int unit = 0; unit < block.Units; unit++)
        {
            unitsSeen++;
            for (int row = block.UnitStart[unit]; row <= block.LastRowOf(unit); row++)
            {
                int bin = bins.Of(distance[row]);
                double weight = weights.Of(block, row);
                if (bin == Bins.None || weight == 0)
                    continue;
                Counts[bin] += weight;
                Variances[bin] += weight * weight;
                Units[bin] += lastUnitIn[bin] == unitsSeen ? 0 : 1;
                lastUnitIn[bin] = unitsSeen;
            }
        }
    }

    public void Merge(Histogram other)
    {
        Vectors.Add(Counts, other.Counts);
        Vectors.Add(Variances, other.Variances);
        Vectors.Add(Units, other.Units);
    }
}
