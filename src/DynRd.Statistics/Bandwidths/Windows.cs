using DynRd.Statistics.Fitting;

namespace DynRd.Statistics.Bandwidths;

/// <summary>Widens the automatic windows of one estimate until they hold enough, and remembers which it widened.</summary>
internal sealed class Windows
{
    public const int DistinctValues = 5;

    private readonly Sample sample;
    private readonly Kernel kernel;
    private bool widened;

    public Windows(Sample sample, Kernel kernel)
    {
        (this.sample, this.kernel) = (sample, kernel);
        for (int side = 0; side < 2; side++)
        {
            if (sample.WeightedRows.Nearest(side).Count is < DistinctValues and int values)
            {
                throw new FitException(
                    $"The {(side == 0 ? "untreated" : "treated")} side has only {Wording.Count(values, "distinct value")} of the running variable, "
                        + $"and choosing a bandwidth needs {DistinctValues}. Check --running and --cutoff, or give --bandwidth a number."
                );
            }
        }
    }

    /// <summary>h₁, which needs two rows on each side.</summary>
    public double Silverman(long n) =>
        AtLeast(sample.AllRows.Silverman(n), sample.WeightedRows.DistanceHoldingTwoRows());

    /// <summary>A side's window for an unweighted parabola.</summary>
    public double Unweighted(double bandwidth, int side) =>
        AtLeast(bandwidth, sample.AllRows.Nearest(side)[DistinctValues - 1]);

    /// <summary>A side's window for a fit with the kernel.</summary>
    public double OneSide(double bandwidth, int side)
    {
        IReadOnlyList<double> nearest = sample.WeightedRows.Nearest(side);
        double last = nearest[DistinctValues - 1];
        if (kernel == Kernel.Uniform || bandwidth > last)
            return AtLeast(bandwidth, last);

        // The other kernels give their edge no weight, so the window reaches to the next value.
        return AtLeast(
            bandwidth,
            nearest.Count > DistinctValues ? nearest[DistinctValues] : 2 * last - nearest[DistinctValues - 2]
        );
    }

    /// <summary>A finite window for both sides. A rule that finds no curvature at all asks for an infinite one, and gets every row.</summary>
    public double BothSides(double bandwidth)
    {
        bandwidth = double.IsPositiveInfinity(bandwidth) ? 2 * sample.AllRows.Farthest : bandwidth;
        return Math.Max(OneSide(bandwidth, 0), OneSide(bandwidth, 1));
    }

    public IEnumerable<Note> Warnings()
    {
        if (widened)
        {
            yield return new(
                "bandwidth-widened",
                $"An automatic window was widened to hold enough distinct values of the running variable ({DistinctValues} a side for a curve), "
                    + "so the estimate leans more on straight lines. Compare it with other values of --bandwidth."
            );
        }
    }

    // A rule gives NaN, from 0/0, when the outcome does not vary; that too is widened.
    private double AtLeast(double bandwidth, double least)
    {
        widened |= !(bandwidth >= least);
        return bandwidth >= least ? bandwidth : least;
    }
}
