using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Fitting;

/// <summary>One regressor that a covariate gives, or for a factor one set of indicators.</summary>
/// <param name="Covariate">Its place in the panel's covariates; null for the constant 1.</param>
/// <param name="First">The number of its first regressor.</param>
/// <param name="Count">How many regressors it is.</param>
/// <param name="MarksMissing">Whether it is the indicator of a missing value.</param>
/// <param name="TimesHorizon">Whether it is multiplied by the horizon ahead.</param>
internal sealed record Term(int? Covariate, int First, int Count, bool MarksMissing, bool TimesHorizon);

/// <summary>
/// The regressors that a design's covariates give: numbers before factors, and each as it is before any times the
/// horizon.
/// </summary>
internal sealed class CovariateTerms
{
    private readonly IReadOnlyList<Covariate> covariates;
    private readonly bool hasHorizon;
    private int nextRegressor;

    public CovariateTerms(Design design)
    {
        covariates = design.UsesCovariates ? design.Sample.Shape.Covariates : [];
        hasHorizon = design.Sample.Horizons is not null;
        nextRegressor = design.CurveRegressors;

        // Period effects absorb the horizon itself. Without them it must be a regressor, or the fit would depend on
        // where a covariate's zero lies.
        if (covariates.Count > 0 && hasHorizon && !design.Sample.PeriodEffects)
            Add(Numbers, covariate: null, count: 1, marksMissing: false, timesHorizon: true);

        AddNumbers(timesHorizon: false);
        if (hasHorizon)
            AddNumbers(timesHorizon: true);
        int dense = nextRegressor;

        AddFactors(timesHorizon: false);
        if (hasHorizon)
            AddFactors(timesHorizon: true);
        Layout = new RegressionLayout(dense, design.Responses.Count, nextRegressor - dense, Factors.Count);
    }

    public List<Term> Numbers { get; } = [];

    public List<Term> Factors { get; } = [];

    public RegressionLayout Layout { get; }

    private void AddNumbers(bool timesHorizon)
    {
        for (int place = 0; place < covariates.Count; place++)
        {
            if (covariates[place].IsFactor)
                continue;
            Add(Numbers, place, count: 1, marksMissing: false, timesHorizon);
            if (covariates[place].StandIn is not null)
                Add(Numbers, place, count: 1, marksMissing: true, timesHorizon);
        }
    }

    private void AddFactors(bool timesHorizon)
    {
        for (int place = 0; place < covariates.Count; place++)
        {
            if (covariates[place].IsFactor)
                Add(Factors, place, covariates[place].Levels, marksMissing: false, timesHorizon);
        }
    }

    private void Add(List<Term> terms, int? covariate, int count, bool marksMissing, bool timesHorizon)
    {
        terms.Add(new Term(covariate, nextRegressor, count, marksMissing, timesHorizon));
        nextRegressor += count;
    }
}
