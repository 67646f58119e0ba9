namespace DynRd.Statistics.Diagnostics;

/// <summary>Finds readings heaped on round numbers, which would pass for sorting when the cutoff is round too.</summary>
internal static class Heaps
{
    private const double Excess = 1.05,
        Evidence = 3;

    private static readonly int[] Cycles = [2, 5, 10, 20, 25, 50, 100];

    /// <summary>The bins of any cycle in which most stand above their neighbours. Sorting makes a single peak, so it is never most.</summary>
    public static bool[] In(Histogram histogram)
    {
        (double[] counts, double[] variances) = (histogram.Counts, histogram.Variances);
        bool[] heaped = new bool[counts.Length];
        foreach (int cycle in Cycles)
        {
            for (int phase = 0; phase < cycle; phase++)
            {
                var peaks = new List<double>();
                for (int bin = phase == 0 ? cycle : phase; bin + 1 < counts.Length; bin += cycle)
                {
                    if (histogram.Units[bin - 1] + histogram.Units[bin] + histogram.Units[bin + 1] < 30)
                        continue;
                    double above = counts[bin] - Excess * (counts[bin - 1] + counts[bin + 1]) / 2;
                    peaks.Add(above / Math.Sqrt(variances[bin] + (variances[bin - 1] + variances[bin + 1]) / 4));
                }

                // The median of k standard normal values has a standard error of about 1.25/√k.
                peaks.Sort();
                bool isHeap =
                    peaks.Count > 1 && peaks[(peaks.Count - 1) / 2] * Math.Sqrt(peaks.Count) / 1.25 > Evidence;
                for (int bin = phase; isHeap && bin < counts.Length; bin += cycle)
                    heaped[bin] = true;
            }
        }

        return heaped;
    }
}
