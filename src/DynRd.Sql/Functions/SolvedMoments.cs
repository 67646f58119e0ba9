using DynRd.Statistics;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Regression;
using static DynRd.Sql.Functions.RegressionRows;

namespace DynRd.Sql.Functions;

/// <summary>The regressions of outcome and treatment that a moments blob fixes.</summary>
internal sealed class SolvedMoments
{
    /// <summary>The jumps are the coefficients of the first regressor.</summary>
    public const int JumpRegressor = 0;

    /// <exception cref="DynRdException">A regressor is collinear, or the sums overflow.</exception>
    public SolvedMoments(PeriodMoments moments)
    {
        Solution = new Solution(moments.Moments);
        RequireEveryRegressor();
        bool areCoefficientsFinite = Solution.Coefficients.All(ofResponse => ofResponse.All(double.IsFinite));
        if (!areCoefficientsFinite || !double.IsFinite(Effect ?? 0))
            throw FitException.Overflow();
    }

    public Solution Solution { get; }

    public double OutcomeJump => Solution.Coefficients[Outcome][JumpRegressor];

    public double TreatmentJump => Solution.Coefficients[Treatment][JumpRegressor];

    /// <summary>τ, the ratio of the jumps; null where the treatment does not jump.</summary>
    public double? Effect => Solution.IsZero(TreatmentJump, Treatment) ? null : OutcomeJump / TreatmentJump;

    /// <summary>Dropping a slope, as the estimator drops a covariate, would leave a plausible and wrong jump.</summary>
    private void RequireEveryRegressor()
    {
        for (int regressor = 0; regressor < Solution.Layout.Regressors; regressor++)
        {
            if (!Solution.Equations.Keeps(regressor))
            {
                throw new DynRdException(
                    $"moments cannot be solved: regressor {regressor + 1} is collinear with the periods and the "
                        + $"regressors before it. Widen the window so that both sides have rows, or leave that "
                        + $"regressor out."
                );
            }
        }
    }
}
