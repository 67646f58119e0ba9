using DynRd.Statistics.Fitting;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Exhibition;

/// <summary>Bins a fit's residuals. A bin's mean residual added to the fitted line is its mean net of period effects and covariates.</summary>
internal sealed class JumpBinSum(Fit fit) : IPanelSum<JumpBinSum>
{
    private const int PerSide = 10,
        Sums = 4;

    private readonly Window window = new(fit.Design);
    private readonly Influence influence = fit.NewInfluence();

    // For each bin: Σw, Σwx, and Σwe for the outcome and for the treatment.
    private readonly double[] sums = new double[2 * PerSide * Sums];
    private readonly long[] units = new long[2 * PerSide];

    /// <summary>The lines of the outcome (0) or treatment (1), placed so that they pass through the window's weighted means.</summary>
    public FittedLines Lines(int response)
    {
        (Solution solution, double scale) = (fit.Solution, fit.Design.Scale);
        double[] b = solution.Coefficients[response];
        double level =
            solution.Mean(solution.Layout.Regressors + response)
            - Enumerable.Range(0, 3).Sum(c => b[c] * solution.Mean(c));
        return new(
            level,
            b[Design.Slope] / scale,
            level + b[Design.Jump],
            (b[Design.Slope] + b[Design.SlopeChange]) / scale
        );
    }

    public IEnumerable<JumpBin> Bins()
    {
        FittedLines[] lines = [Lines(0), Lines(1)];
        foreach (int bin in Enumerable.Range(0, 2 * PerSide).Where(bin => units[bin] > 0))
        {
            // The sign gives the side even in a bin that holds only ties.
            double weight = sums[bin * Sums],
                x = Math.CopySign(sums[bin * Sums + 1] / weight, bin < PerSide ? -1 : 1);
            double Mean(int r) =>
                sums[bin * Sums + 2 + r] / weight
                + (
                    bin < PerSide
                        ? lines[r].UntreatedLevel + lines[r].UntreatedSlope * x
                        : lines[r].TreatedLevel + lines[r].TreatedSlope * x
                );
            yield return new(x, Mean(0), Mean(1), units[bin]);
        }
    }

    public void Add(PanelBlock block)
    {
        WindowRows rows = window.Fill(block);
        influence.ToResiduals(rows);
        ReadOnlySpan<double> outcome = rows.Response(0),
            treatment = rows.Response(1);
        ReadOnlySpan<int> places = window.BlockRows;
        double width = fit.Design.Scale / PerSide;
        for (int unit = 0; unit < rows.Units; unit++)
        {
            int seen = 0;
            for (int i = rows.UnitStart[unit]; i < rows.UnitStart[unit + 1]; i++)
            {
                (double x, double weight) = (block.Distance[places[i]], rows.Weight[i]);
                int steps = Math.Min((int)(Math.Abs(x) / width), PerSide - 1),
                    bin = Distances.Side(x) == 1 ? PerSide + steps : PerSide - 1 - steps;
                Vectors.AddScaled(sums.AsSpan(bin * Sums, Sums), weight, [1, x, outcome[i], treatment[i]]);
                units[bin] += ~seen >> bin & 1;
                seen |= 1 << bin;
            }
        }
    }

    public void Merge(JumpBinSum other)
    {
        Vectors.AddScaled(sums, 1, other.sums);
        Vectors.Add(units, other.units);
    }
}
