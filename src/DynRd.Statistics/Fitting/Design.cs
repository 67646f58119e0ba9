using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Fitting;

/// <summary>The variables to regress, and how to fill them in for the rows of a window.</summary>
internal sealed record Responses(int Count, Action<PanelBlock, Window> Fill)
{
    /// <summary>Γ of the outcome, then of the treatment.</summary>
    public static Responses FutureSums { get; } = Of(block => block.FutureOutcome, block => block.FutureTreatment);

    /// <summary>Columns of the block, as they are.</summary>
    public static Responses Of(params Func<PanelBlock, double[]>[] columns) => new(columns.Length, (block, window) =>
        {
            for (int response = 0; response < columns.Length; response++)
                Vectors.Gather(columns[response](block), window.BlockRows, window.Rows.Response(response));
        });
}

/// <summary>One regressor that a covariate gives, or for a factor one set of indicators.</summary>
/// <param name="Covariate">Its place in the panel's covariates.</param>
/// <param name="First">The number of its first regressor.</param>
/// <param name="Count">How many regressors it is.</param>
/// <param name="MarksMissing">Whether it is the indicator of a missing value.</param>
/// <param name="TimesHorizon">Whether it is multiplied by the horizon ahead.</param>
internal sealed record Term(int Covariate, int First, int Count, bool MarksMissing, bool TimesHorizon)
{
    /// <summary>In place of a covariate: the number 1.</summary>
    public const int Constant = -1;
}

/// <summary>A local regression at the cutoff on (D, x, Dx), or with x² and Dx² too, then any covariates.</summary>
/// <param name="Sample">The rows and their weights.</param>
/// <param name="Below">The bandwidth on the untreated side; infinite for the whole side.</param>
/// <param name="Above">The bandwidth on the treated side.</param>
/// <param name="Kernel">The kernel.</param>
/// <param name="Vcov">The form of the variance.</param>
internal sealed record Design(Sample Sample, double Below, double Above, Kernel Kernel, Vcov Vcov)
{
    public const int Jump = 0,
        Slope = 1,
        SlopeChange = 2,
        CurvatureChange = 4;

    public bool IsQuadratic { get; init; }

    /// <summary>The regressor whose coefficient is wanted.</summary>
    public int Target { get; init; } = Jump;

    /// <summary>Rows nearer the cutoff than this are left out.</summary>
    public double Hole { get; init; }

    public bool UsesCovariates { get; init; } = true;

    public Responses Responses { get; init; } = Responses.FutureSums;

    /// <summary>The half-width over which to measure the discounted density at the cutoff, if at all.</summary>
    public double? DensityWidth { get; init; }

    public int CurveRegressors => IsQuadratic ? 5 : 3;

    /// <summary>x enters the regression divided by this.</summary>
    public double Scale => Math.Min(Math.Max(Below, Above), Sample.AllRows.Farthest);

    public Design At(double bandwidth) => this with { Below = bandwidth, Above = bandwidth };

    /// <summary>The covariates' regressors: numbers before factors, and each as it is before any times the horizon.</summary>
    public (Layout Layout, List<Term> Terms) Arrange()
    {
        IReadOnlyList<Covariate> covariates = UsesCovariates ? Sample.Source.Shape.Covariates : [];
        var terms = new List<Term>();
        int next = CurveRegressors;
        void AddTerms(bool factors)
        {
            for (int copy = 0; copy < (Sample.Horizons is null ? 1 : 2); copy++)
            {
                for (int c = 0; c < covariates.Count; c++)
                {
                    for (
                        int part = 0;
                        covariates[c].Levels > 0 == factors && part < (covariates[c].StandIn is null ? 1 : 2);
                        part++
                    )
                    {
                        terms.Add(
                            new(
                                c,
                                next,
                                Math.Max(covariates[c].Levels, 1),
                                MarksMissing: part == 1,
                                TimesHorizon: copy == 1
                            )
                        );
                        next += terms[^1].Count;
                    }
                }
            }
        }

        // Period effects absorb the horizon itself. Without them it must be a regressor, or the fit would depend on where a covariate's zero lies.
        if (covariates.Count > 0 && Sample is { PeriodEffects: false, Horizons: not null })
            terms.Add(new(Term.Constant, next++, 1, MarksMissing: false, TimesHorizon: true));
        AddTerms(factors: false);
        (int dense, int numbers) = (next, terms.Count);
        AddTerms(factors: true);
        return (new(dense, Responses.Count, next - dense, terms.Count - numbers), terms);
    }
}
