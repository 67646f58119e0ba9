using DynRd.Statistics.Estimation;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Diagnostics;

/// <summary>
/// Tests for sorting. A Poisson regression of the discounted histogram on a cubic, a kink and a step, with triangular weights,
/// measures the step in the log density at the cutoff; its error is clustered by unit.
/// </summary>
internal static class DensityCheck
{
    private const int Regressors = 6,
        FewestBins = 4,
        FewestUnits = 30;

    public static Verdict Run(Sample sample)
    {
        // Decimal bin widths put round-number heaps a whole number of bins apart. Heaps are sought well beyond the fit's reach.
        Survey survey = sample.WeightedRows;
        long units = sample.Source.Shape.Units;
        double reach = 3.68 * survey.StandardDeviation * Math.Pow(units, -1.0 / 9);
        Bins bins = Bins.Near(Math.Pow(10, Math.Floor(Math.Log10(reach / 8))), survey, 0);
        int used = (int)Math.Max(Math.Ceiling(reach / bins.Width), 2 * FewestBins);
        bins = bins with { PerSide = 4 * used };
        Histogram histogram = sample.Sum(() => new Histogram(bins, sample.Weights));
        bool[] heaped = Heaps.In(histogram);

        // A bin that the data's range ends in is only partly filled.
        int[] fitted =
        [
            .. Enumerable
                .Range(bins.PerSide - used, 2 * used)
                .Where(bin =>
                    !heaped[bin]
                    && bins.Start(bin) > -survey.FarthestOn(0)
                    && bins.Start(bin + 1) < survey.FarthestOn(1)
                ),
        ];
        foreach (bool treated in new[] { false, true })
        {
            int[] side = Array.FindAll(fitted, bin => bin >= bins.PerSide == treated);
            if (
                side.Count(bin => histogram.Units[bin] > 0) < FewestBins
                || side.Sum(bin => histogram.Units[bin]) < FewestUnits
            )
            {
                throw new FitException(
                    $"Near the cutoff, each side needs {FewestUnits} units and {FewestBins} distinct readings that are not heaps."
                );
            }
        }

        (double step, double[] loads, double[] expected) = FitStep(histogram.Counts, fitted, bins.PerSide, used);
        LoadSum sum = sample.Sum(() => new LoadSum(bins, loads, sample.Weights));
        double z =
            step / Math.Sqrt((sum.Squares - sum.Total * sum.Total / units) * Roughness(histogram, fitted, expected));
        if (!double.IsFinite(z))
            throw new FitException("The readings near the cutoff are too uneven to fit a density to.");

        int heaps = heaped.AsSpan(bins.PerSide - used, 2 * used).Count(true);
        return new(
            z,
            Intervals.PValue(z, 1),
            $"Readings are {Wording.Number(Math.Exp(step), 3)} times as dense just on the treated side as just on the untreated side"
                + (heaps > 0 ? $", leaving out {Wording.Count(heaps, "round number")} on which they are heaped." : "."),
            "Units may be sorting around the cutoff: find out whether readings are repeated or adjusted there, and see the donut check."
        );
    }

    /// <summary>The step, how much a row in each bin moves it, and each bin's fitted count.</summary>
    private static (double Step, double[] Loads, double[] Expected) FitStep(
        double[] counts,
        int[] fitted,
        int middle,
        int used
    )
    {
        double[] u = Array.ConvertAll(fitted, bin => (bin - middle + 0.5) / used);
        double[][] rows = Array.ConvertAll(u, x => new[] { x > 0 ? 1 : 0, 1, x, Math.Max(x, 0), x * x, x * x * x });
        double Weighted(Func<int, double> term) =>
            Enumerable.Range(0, u.Length).Sum(i => (1 - Math.Abs(u[i])) * term(i));

        double mean = fitted.Average(bin => counts[bin]),
            step = double.NaN;
        double[] expected = Array.ConvertAll(counts, count => count + mean / 10),
            loads = new double[counts.Length];
        for (int iteration = 0; iteration < 50; iteration++)
        {
            double Entry(int a, int b) => Weighted(i => expected[fitted[i]] * rows[i][a] * rows[i][b]);
            var equations = new NormalEquations(Regressors, Entry, a => Entry(a, a));
            double[] lever = equations.Solve(a => a == 0 ? 1 : 0),
                coefficients = equations.Solve(a =>
                    Weighted(i =>
                        rows[i][a] * (expected[fitted[i]] * (Math.Log(expected[fitted[i]]) - 1) + counts[fitted[i]])
                    )
                );
            for (int i = 0; i < fitted.Length; i++)
            {
                expected[fitted[i]] = Math.Exp(Vectors.Dot(rows[i], coefficients));
                loads[fitted[i]] = (1 - Math.Abs(u[i])) * Vectors.Dot(rows[i], lever);
            }

            if (Math.Abs(coefficients[0] - step) < 1e-10)
                return (coefficients[0], loads, expected);
            step = coefficients[0];
        }

        return (double.NaN, loads, expected);
    }

    /// <summary>
    /// How many times more the bins scatter than chance explains, as they do when readings come from instruments that round differently;
    /// 1 unless that is plain. Second differences remove any smooth misfit, and their median ignores the few bins that sorting moves.
    /// </summary>
    private static double Roughness(Histogram histogram, int[] fitted, double[] expected)
    {
        const double MedianOfChiSquared = 0.4549;
        double perCount = fitted.Sum(bin => histogram.Variances[bin]) / fitted.Sum(bin => histogram.Counts[bin]);
        double[] residuals = Array.ConvertAll(fitted, bin =>
            (histogram.Counts[bin] - expected[bin]) / Math.Sqrt(perCount * expected[bin])
        );
        double[] squares =
        [
            .. Enumerable
                .Range(1, residuals.Length - 2)
                .Select(i => Math.Pow(residuals[i - 1] - 2 * residuals[i] + residuals[i + 1], 2) / 6)
                .Order(),
        ];
        double roughness = squares[(squares.Length - 1) / 2] / MedianOfChiSquared;
        return roughness > 1 + 12 / Math.Sqrt(squares.Length) ? roughness : 1;
    }

    /// <summary>The sum and the sum of squares, over units, of how much each moves the step.</summary>
    private sealed class LoadSum(Bins bins, double[] loads, double[] weights) : IPanelSum<LoadSum>
    {
        public double Total { get; private set; }

        public double Squares { get; private set; }

        public void Add(PanelBlock block)
        {
            for (int unit = 0; unit < block.Units; unit++)
            {
                double load = 0;
                for (int row = block.UnitStart[unit]; row < block.UnitStart[unit + 1]; row++)
                {
                    load += bins.Of(block.Distance[row]) is >= 0 and int bin
                        ? weights[block.Period[row]] * loads[bin]
                        : 0;
                }

                (Total, Squares) = (Total + load, Squares + load * load);
            }
        }

        public void Merge(LoadSum other) => (Total, Squares) = (Total + other.Total, Squares + other.Squares);
    }
}
