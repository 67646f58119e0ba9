using DynRd.Statistics.Fitting;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Diagnostics;

/// <summary>Equal bins on both sides of the cutoff, numbered from the untreated end.</summary>
/// <param name="Width">A bin's width.</param>
/// <param name="Edge">Where the two middle bins meet: at the cutoff, or midway between the grid points around it.</param>
/// <param name="PerSide">The bins on each side.</param>
internal sealed record Bins(double Width, double Edge, int PerSide)
{
    /// <summary>Bins of about the given width. Where readings lie on a grid, such as whole numbers, each bin holds equally many grid points.</summary>
    public static Bins Near(double width, Survey survey, int perSide)
    {
        double[] points = [.. survey.Nearest(0).Reverse().Select(x => -x), .. survey.Nearest(1)];
        double[] gaps = [.. points.Zip(points.Skip(1), (a, b) => b - a)];
        double smallest = gaps.Min();
        if (!gaps.All(gap => Math.Abs(gap / smallest - Math.Round(gap / smallest)) < 0.01) || width / smallest > 1e6)
            return new(width, width * (survey.Nearest(0)[0] == 0 ? 1e-9 : -1e-9), perSide);

        double step = (points[^1] - points[0]) / gaps.Sum(gap => Math.Round(gap / smallest)),
            first = survey.Nearest(1)[0];
        first -= step * Math.Max(Math.Ceiling(first / step - 1.01), 0);
        return new(Math.Max(Math.Round(width / step), 1) * step, first - step / 2, perSide);
    }

    /// <summary>A distance's bin, or −1 beyond the last.</summary>
    public int Of(double distance)
    {
        double place = Math.Floor((distance - Edge) / Width);
        place = Distances.Side(distance) == 1 ? double.MaxNative(place, 0) : double.MinNative(place, -1);
        return place >= -PerSide && place < PerSide ? (int)place + PerSide : -1;
    }

    public double Start(int bin) => Edge + (bin - PerSide) * Width;
}

/// <summary>The discounted count of rows in each bin.</summary>
internal sealed class Histogram(Bins bins, double[] weights) : IPanelSum<Histogram>
{
    private readonly long[] lastUnit = new long[2 * bins.PerSide];
    private long unitsSeen;

    /// <summary>Σγᵗ</summary>
    public double[] Counts { get; } = new double[2 * bins.PerSide];

    /// <summary>Σγ²ᵗ: about the variance of a count.</summary>
    public double[] Variances { get; } = new double[2 * bins.PerSide];

    /// <summary>The distinct units with a weighted row in each bin.</summary>
    public long[] Units { get; } = new long[2 * bins.PerSide];

    public void Add(PanelBlock block)
    {
        for (int unit = 0; unit < block.Units; unit++)
        {
            unitsSeen++;
            for (int row = block.UnitStart[unit]; row < block.UnitStart[unit + 1]; row++)
            {
                (int bin, double weight) = (bins.Of(block.Distance[row]), weights[block.Period[row]]);
                if (bin < 0 || weight == 0)
                    continue;
                Counts[bin] += weight;
                Variances[bin] += weight * weight;
                Units[bin] += lastUnit[bin] == unitsSeen ? 0 : 1;
                lastUnit[bin] = unitsSeen;
            }
        }
    }

    public void Merge(Histogram other)
    {
        Vectors.AddScaled(Counts, 1, other.Counts);
        Vectors.AddScaled(Variances, 1, other.Variances);
        Vectors.Add(Units, other.Units);
    }
}
