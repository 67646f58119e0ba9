using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Plots;

/// <summary>
/// Bins a fit's residuals. A bin's mean residual added to the fitted line is its mean net of period effects and
/// covariates.
/// </summary>
internal sealed class JumpBinSum(Fit fit) : IPanelSum<JumpBinSum>
{
    private const int PerSide = 10;

    private readonly KernelWindow window = new(fit.Design);
    private readonly Influence influence = fit.NewInfluence();

    /// <summary>From the untreated end.</summary>
    private readonly BinTotals[] bins = new BinTotals[2 * PerSide];

    /// <summary>A response's lines, placed so that they pass through the window's weighted means.</summary>
    public FittedLines Lines(int response)
    {
        Solution solution = fit.Solution;
        double[] coefficients = solution.Coefficients[response];
        double curveAtMeans = Enumerable
            .Range(0, Curve.LinearRegressors)
            .Sum(regressor => coefficients[regressor] * solution.Mean(regressor));
        double level = solution.MeanOfResponse(response) - curveAtMeans;
        return new FittedLines(
            UntreatedLevel: level,
            UntreatedSlope: coefficients[Curve.Slope] / fit.Design.Scale,
            TreatedLevel: level + coefficients[Curve.Jump],
            TreatedSlope: (coefficients[Curve.Slope] + coefficients[Curve.SlopeChange]) / fit.Design.Scale
        );
    }

    public List<JumpBin> Bins()
    {
        FittedLines outcomeLines = Lines(Responses.Outcome);
        FittedLines treatmentLines = Lines(Responses.Treatment);
        var filled = new List<JumpBin>();
        for (int number = 0; number < bins.Length; number++)
        {
            BinTotals bin = bins[number];
            if (bin.Units == 0)
                continue;

            // The sign gives the side even in a bin that holds only ties.
            double x = Math.CopySign(bin.Distance / bin.Weight, number < PerSide ? -1 : 1);
            double outcome = bin.OutcomeResidual / bin.Weight + ValueAt(outcomeLines, x);
            double treatment = bin.TreatmentResidual / bin.Weight + ValueAt(treatmentLines, x);
            filled.Add(new JumpBin(x, outcome, treatment, bin.Units));
        }

        return filled;
    }

    public void Add(PanelBlock block)
    {
        DesignMatrix rows = window.Fill(block);
        influence.ToResiduals(rows);
        ReadOnlySpan<double> outcome = rows.Response(Responses.Outcome);
        ReadOnlySpan<double> treatment = rows.Response(Responses.Treatment);
        double[] distance = block.Distance;
        double width = fit.Design.Scale / PerSide;
        Span<int> lastUnitIn = stackalloc int[bins.Length];
        lastUnitIn.Fill(-1);
        foreach ((int place, int row, int unit) in window.RowsWithUnits(block))
        {
            double x = distance[row];
            double weight = rows.Weight[place];
            int steps = Math.Min((int)(Math.Abs(x) / width), PerSide - 1);
            int number = Distances.SideOf(x) == Side.Treated ? PerSide + steps : PerSide - 1 - steps;
            ref BinTotals bin = ref bins[number];
            bin.Weight += weight;
            bin.Distance += weight * x;
            bin.OutcomeResidual += weight * outcome[place];
            bin.TreatmentResidual += weight * treatment[place];
            bin.Units += lastUnitIn[number] == unit ? 0 : 1;
            lastUnitIn[number] = unit;
        }
    }

    public void Merge(JumpBinSum other)
    {
        for (int number = 0; number < bins.Length; number++)
            bins[number].Merge(other.bins[number]);
    }

    private static double ValueAt(FittedLines lines, double x) =>
        Distances.SideOf(x) == Side.Treated
            ? lines.TreatedLevel + lines.TreatedSlope * x
            : lines.UntreatedLevel + lines.UntreatedSlope * x;

    /// <summary>A bin's weighted sums, and its distinct units.</summary>
    private struct BinTotals
    {
        public double Weight;
        public double Distance;
        public double OutcomeResidual;
        public double TreatmentResidual;
        public long Units;

        public void Merge(BinTotals other)
        {
            Weight += other.Weight;
            Distance += other.Distance;
            OutcomeResidual += other.OutcomeResidual;
            TreatmentResidual += other.TreatmentResidual;
            Units += other.Units;
        }
    }
}
