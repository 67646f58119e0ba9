using DynRd.Statistics.Estimation;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Diagnostics;

/// <summary>Whether the estimate moves, by more than chance would move it, when its window changes.</summary>
internal static class Sensitivity
{
    private const double HoleShare = 0.1;

    private static readonly double[] Multiples = [0.5, 0.75, 1, 1.5, 2];

    public static Verdict Donut(Fit fit)
    {
        // The hole always takes in each side's nearest value, or with whole-number readings it might take in none.
        Design design = fit.Design;
        double hole = Math.Max(
            HoleShare * design.Above,
            Math.BitIncrement(design.Sample.WeightedRows.DistanceHolding(1))
        );
        var donut = new Fit(design with { Hole = hole, DensityWidth = null });
        double z = Difference(donut, fit);
        return new(
            z,
            Intervals.PValue(z, 1),
            $"Without the rows within {Wording.Number(hole, 3)} of the cutoff, the estimate is {Wording.Number(donut.Ratio())}.",
            "The rows nearest the cutoff drive the result: look there for heaped, repeated or adjusted readings."
        );
    }

    public static Verdict Bandwidth(Estimator estimator, Finding finding)
    {
        var narrow = new Fit(finding.Fit.Design.At(finding.Estimate.Bandwidth / 2) with { DensityWidth = null });
        double z = Difference(narrow, finding.Fit);
        List<Estimate> curve = Curve(estimator, finding.Estimate);
        return new(
            z,
            Intervals.PValue(z, 1),
            $"At half the bandwidth the estimate is {Wording.Number(narrow.Ratio())}; from half to twice it, the estimate runs from "
                + $"{Wording.Number(curve.Min(e => e.Effect))} to {Wording.Number(curve.Max(e => e.Effect))}.",
            "Curvature may be biasing the estimate: use a narrower --bandwidth, or --interval robust."
        )
        {
            Curve = curve,
        };
    }

    /// <summary>The estimate at each multiple of its bandwidth at which there is one.</summary>
    public static List<Estimate> Curve(Estimator estimator, Estimate estimate) =>
        [
            .. Multiples
                .Select(multiple =>
                    multiple == 1
                        ? estimate
                        : estimator.TryEstimate(estimate.Method, estimate.Gamma, multiple * estimate.Bandwidth)
                )
                .OfType<Estimate>(),
        ];

    /// <summary>The difference of two ratios on the same sample, in standard errors of that difference.</summary>
    private static double Difference(Fit one, Fit other)
    {
        double error = Math.Sqrt(one.Design.Sample.Sum(() => new DifferenceSum(one, other)).Variance);
        return other.Solution.IsZero(error * other.Coefficient(1), 0)
            ? throw new FitException("The two windows hold the same rows or fit exactly, so they cannot be compared.")
            : (one.Ratio() - other.Ratio()) / error;
    }

    /// <summary>Σ over units of the squared difference of their influences (ψʸ − τψᴬ)/jA on two ratios.</summary>
    private sealed class DifferenceSum(params Fit[] fits) : IPanelSum<DifferenceSum>
    {
        private readonly Window[] windows = Array.ConvertAll(fits, fit => new Window(fit.Design));
        private readonly Influence[] influences = Array.ConvertAll(fits, fit => fit.NewInfluence());
        private readonly double[] ratios = Array.ConvertAll(fits, fit => fit.Ratio());
        private double[] differences = [];

        public double Variance { get; private set; }

        public void Add(PanelBlock block)
        {
            Span<double> difference = Buffers.Take(ref differences, block.Units);
            difference.Clear();
            for (int f = 0; f < 2; f++)
            {
                influences[f].Compute(windows[f].Fill(block));
                ReadOnlySpan<int> units = windows[f].BlockUnits;
                (double[][] psi, double scale) = (influences[f].Values, (f == 0 ? 1 : -1) / fits[f].Coefficient(1));
                for (int unit = 0; unit < units.Length; unit++)
                    difference[units[unit]] += scale * (psi[0][unit] - ratios[f] * psi[1][unit]);
            }

            Variance += Vectors.Dot(difference, difference);
        }

        public void Merge(DifferenceSum other) => Variance += other.Variance;
    }
}
