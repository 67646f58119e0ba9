namespace DynRd.Statistics.Diagnostics;

/// <summary>
/// Finds readings heaped on round numbers, which would pass for sorting when the cutoff is round too.
/// </summary>
internal static class Heaps
{
    /// <summary>A bin is a peak only by what it holds beyond this many times its neighbours' mean.</summary>
    private const double Excess = 1.05;

    /// <summary>The standard errors by which a cycle's median peak must stand out.</summary>
    private const double Evidence = 3;

    /// <summary>A bin and its two neighbours need this many units to be compared.</summary>
    private const int FewestUnits = 30;

    /// <summary>√(π/2): the median of k standard normal values has a standard error of about this over √k.</summary>
    private const double MedianError = 1.25;

    /// <summary>How many bins apart round numbers may lie.</summary>
    private static readonly int[] Cycles = [2, 5, 10, 20, 25, 50, 100];

    /// <summary>
    /// Marks the bins of any cycle in which most stand above their neighbours. Sorting makes a single peak, so it is
    /// never most.
    /// </summary>
    public static bool[] In(Histogram histogram)
    {
        bool[] heaped = new bool[histogram.Counts.Length];
        foreach (int cycle in Cycles)
        {
            for (int phase = 0; phase < cycle; phase++)
            {
                if (!AreHeaps(histogram, cycle, phase))
                    continue;
                for (int bin = phase; bin < heaped.Length; bin += cycle)
                    heaped[bin] = true;
            }
        }

        return heaped;
    }

    private static bool AreHeaps(Histogram histogram, int cycle, int phase)
    {
        var peaks = new List<double>();
        int firstWithNeighbours = phase == 0 ? cycle : phase;
        for (int bin = firstWithNeighbours; bin + 1 < histogram.Counts.Length; bin += cycle)
        {
            if (histogram.Units[bin - 1] + histogram.Units[bin] + histogram.Units[bin + 1] >= FewestUnits)
                peaks.Add(Peak(histogram, bin));
        }

        if (peaks.Count < 2)
            return false;
        peaks.Sort();
        double median = peaks[(peaks.Count - 1) / 2];
        return median * Math.Sqrt(peaks.Count) / MedianError > Evidence;
    }

    /// <summary>How far a bin stands above its neighbours, in standard errors.</summary>
    private static double Peak(Histogram histogram, int bin)
    {
        double[] counts = histogram.Counts;
        double[] variances = histogram.Variances;
        double above = counts[bin] - Excess * (counts[bin - 1] + counts[bin + 1]) / 2;
        return above / Math.Sqrt(variances[bin] + (variances[bin - 1] + variances[bin + 1]) / 4);
    }
}
