using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Records;

/// <summary>
/// Lays out, for every row of a block, what was recorded before its outcome: the predictors of both working models. The
/// block must have a row for each period. An instance serves one thread.
/// </summary>
internal sealed class Predictors
{
    private readonly IReadOnlyList<Covariate> covariates;
    private readonly double[] covariateMeans;
    private readonly double meanOutcome;
    private readonly bool hasLead;
    private readonly DesignMatrix matrix;

    /// <param name="covariates">The user's covariates, which are the first of the block's.</param>
    /// <param name="covariateMeans">
    /// What they are measured from. An empty cell takes this value, which decides its prediction if the outcome was
    /// seen in no such row.
    /// </param>
    /// <param name="meanOutcome">What known outcomes are measured from.</param>
    /// <param name="hasLead">Whether a row's own visit makes an outcome known.</param>
    public Predictors(IReadOnlyList<Covariate> covariates, double[] covariateMeans, double meanOutcome, bool hasLead)
    {
        this.covariates = covariates;
        this.covariateMeans = covariateMeans;
        this.meanOutcome = meanOutcome;
        this.hasLead = hasLead;

        // An ineligible row may lack a covariate that no eligible row lacks, so each has room for being missing.
        Covariate[] factors = [.. covariates.Where(covariate => covariate.IsFactor)];
        int dense = (int)Fixed.Count + 2 * (covariates.Count - factors.Length);
        int indicators = factors.Sum(factor => factor.Levels + 1);
        matrix = new DesignMatrix(new RegressionLayout(dense, Responses: 1, indicators, factors.Length));
    }

    /// <summary>The predictors before the covariates. Of two that are collinear, the later is left out.</summary>
    private enum Fixed
    {
        Period,
        Treatment,
        Eligible,
        LatestDistance,
        LatestSide,
        LastTreatment,
        MeanEarlierTreatment,
        LatestOutcomeMissing,
        LastKnown,
        MeanKnown,
        NoneKnown,
        Count,
    }

    public RegressionLayout Layout => matrix.Layout;

    /// <summary>The weights and the response are the caller's to fill.</summary>
    public DesignMatrix Fill(PanelBlock block)
    {
        matrix.Reset(block.Clusters, block.ClusterStart);
        matrix.Group.AsSpan(0, block.Rows).Clear();
        FillReadings(block);
        FillTreatments(block);
        FillOutcomes(block);
        FillCovariates(block);
        return matrix;
    }

    private void FillReadings(PanelBlock block)
    {
        Span<double> period = Column(Fixed.Period);
        Span<double> eligible = Column(Fixed.Eligible);
        Span<double> latestSide = Column(Fixed.LatestSide);
        Span<double> latest = Copy(block[PanelColumn.LatestDistance], (int)Fixed.LatestDistance);
        double[] distance = block.Distance;
        for (int row = 0; row < period.Length; row++)
        {
            period[row] = block.Period[row];
            eligible[row] = distance[row] == Distances.Ineligible ? 0 : 1;
            latestSide[row] = double.IsNaN(latest[row]) ? 0 : (int)Distances.SideOf(latest[row]);
        }

        Missing.Replace(latest, 0);
    }

    private void FillTreatments(PanelBlock block)
    {
        Span<double> treatment = Copy(block.Treatment, (int)Fixed.Treatment);
        Copy(block[PanelColumn.MeanEarlierTreatment], (int)Fixed.MeanEarlierTreatment);
        Span<double> last = Column(Fixed.LastTreatment);
        treatment[..^1].CopyTo(last[1..]);
        ClearFirstRows(block, last);
    }

    private void FillOutcomes(PanelBlock block)
    {
        // Without a lead no outcome could be known at a unit's first row, so none is missing there.
        Span<double> latestMissing = Copy(block[PanelColumn.NewlyKnown], (int)Fixed.LatestOutcomeMissing);
        Missing.Mark(latestMissing);
        if (!hasLead)
            ClearFirstRows(block, latestMissing);
        Missing.Centre(Copy(block[PanelColumn.LastKnown], (int)Fixed.LastKnown), meanOutcome);
        Missing.Centre(Copy(block[PanelColumn.MeanKnown], (int)Fixed.MeanKnown), meanOutcome);
        Missing.Mark(Copy(block[PanelColumn.MeanKnown], (int)Fixed.NoneKnown));
    }

    private void FillCovariates(PanelBlock block)
    {
        int dense = (int)Fixed.Count;
        int factor = 0;
        int firstIndicator = Layout.Dense;
        for (int place = 0; place < covariates.Count; place++)
        {
            double[] values = block.Covariates[place];
            if (covariates[place].IsFactor)
            {
                for (int row = 0; row < block.Rows; row++)
                    matrix.FactorIndicator[factor][row] = firstIndicator + (int)values[row];
                matrix.FactorValue[factor].AsSpan(0, block.Rows).Fill(1);
                firstIndicator += covariates[place].Levels + 1;
                factor++;
            }
            else
            {
                Missing.Centre(Copy(values, dense), covariateMeans[place]);
                Missing.Mark(Copy(values, dense + 1));
                dense += 2;
            }
        }
    }

    private static void ClearFirstRows(PanelBlock block, Span<double> values)
    {
        for (int unit = 0; unit < block.Units; unit++)
            values[block.UnitStart[unit]] = 0;
    }

    private Span<double> Column(Fixed predictor) => matrix.Regressor((int)predictor);

    private Span<double> Copy(double[] values, int regressor)
    {
        Span<double> column = matrix.Regressor(regressor);
        values.AsSpan(0, column.Length).CopyTo(column);
        return column;
    }
}
