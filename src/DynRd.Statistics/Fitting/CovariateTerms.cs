using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Fitting;

/// <summary>What a term is made from.</summary>
internal enum TermKind
{
    /// <summary>The number 1.</summary>
    Constant,

    /// <summary>The last known outcome, from the panel's mean; 0 if none is known.</summary>
    LastKnown,

    /// <summary>The mean known outcome, likewise.</summary>
    MeanKnown,

    /// <summary>The indicator that no outcome is known.</summary>
    NoneKnown,

    /// <summary>A covariate's number, or a factor's indicators.</summary>
    Covariate,

    /// <summary>The indicator that a covariate is missing.</summary>
    MissingCovariate,
}

/// <summary>One regressor, or for a factor one set of indicators.</summary>
/// <param name="Kind">What it is made from.</param>
/// <param name="Covariate">For the kinds that have one, its place in the panel's covariates.</param>
/// <param name="First">The number of its first regressor.</param>
/// <param name="Count">How many regressors it is.</param>
/// <param name="TimesHorizon">Whether it is multiplied by the horizon ahead.</param>
internal sealed record Term(TermKind Kind, int Covariate, int First, int Count, bool TimesHorizon);

/// <summary>
/// The regressors that follow a design's curve: numbers before factors, and each as it is before any times the horizon.
/// </summary>
internal sealed class CovariateTerms
{
    private const int NoCovariate = -1;

    private readonly IReadOnlyList<Covariate> covariates;
    private readonly bool usesKnownOutcomes;
    private int nextRegressor;

    public CovariateTerms(Design design)
    {
        Sample sample = design.Sample;
        covariates = design.UsesCovariates ? sample.Shape.Covariates : [];
        usesKnownOutcomes = design.UsesCovariates && sample.MeanOutcome is not null;
        nextRegressor = design.CurveRegressors;
        bool hasHorizon = sample.Horizons is not null;

        // Period effects absorb a horizon that all units share. Any other must be a regressor, or the fit would depend
        // on where a covariate's zero lies.
        bool isAbsorbed = sample.PeriodEffects && sample.FollowUp is null;
        if (hasHorizon && !isAbsorbed && (covariates.Count > 0 || usesKnownOutcomes))
            AddNumber(TermKind.Constant, NoCovariate, timesHorizon: true);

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
        if (usesKnownOutcomes)
        {
            AddNumber(TermKind.LastKnown, NoCovariate, timesHorizon);
            AddNumber(TermKind.MeanKnown, NoCovariate, timesHorizon);
            AddNumber(TermKind.NoneKnown, NoCovariate, timesHorizon);
        }

        for (int place = 0; place < covariates.Count; place++)
        {
            if (covariates[place].IsFactor)
                continue;
            AddNumber(TermKind.Covariate, place, timesHorizon);
            if (covariates[place].StandIn is not null)
                AddNumber(TermKind.MissingCovariate, place, timesHorizon);
        }
    }

    private void AddNumber(TermKind kind, int covariate, bool timesHorizon)
    {
        Numbers.Add(new Term(kind, covariate, nextRegressor, Count: 1, timesHorizon));
        nextRegressor++;
    }

    private void AddFactors(bool timesHorizon)
    {
        for (int place = 0; place < covariates.Count; place++)
        {
            if (!covariates[place].IsFactor)
                continue;
            Factors.Add(new Term(TermKind.Covariate, place, nextRegressor, covariates[place].Levels, timesHorizon));
            nextRegressor += covariates[place].Levels;
        }
    }
}
