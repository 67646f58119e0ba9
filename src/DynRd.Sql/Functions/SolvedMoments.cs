using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Regression;
using static DynRd.Sql.Functions.RegressionRows;

namespace DynRd.Sql.Functions;

/// <summary>The two regressions that a moments blob fixes. The jumps are the coefficients of the first regressor.</summary>
internal sealed class SolvedMoments
{
    public SolvedMoments(PeriodMoments moments)
    {
        Solution = new(moments.Moments);

        // Dropping a slope, as the estimator drops a covariate, would leave a plausible and wrong jump.
        for (int regressor = 0; regressor < Solution.Layout.Regressors; regressor++)
        {
            if (!Solution.Equations.Keeps(regressor))
            {
                throw new DynRdException(
                    $"moments cannot be solved: regressor {regressor + 1} is collinear with the periods and the "
                        + "regressors before it. Widen the window so that both sides have rows, or leave that regressor out."
                );
            }
        }

        if (
            !Array.TrueForAll(Solution.Coefficients, each => Array.TrueForAll(each, double.IsFinite))
            || !double.IsFinite(Effect ?? 0)
        )
        {
            throw FitException.Overflow();
        }
    }

    public Solution Solution { get; }

    public double OutcomeJump => Solution.Coefficients[Outcome][0];

    public double TreatmentJump => Solution.Coefficients[Treatment][0];

    /// <summary>Null where the treatment does not jump.</summary>
    public double? Effect => Solution.IsZero(TreatmentJump, Treatment) ? null : OutcomeJump / TreatmentJump;

    /// <summary>dynrd_solve(moments), a JSON object.</summary>
    public static void Call(Arguments arguments, Result result)
    {
        if (arguments[0].Class != StorageClass.Null)
            result.Set(new SolvedMoments(MomentsBlob.Read(arguments[0].Moments())).Json());
    }

    private string Json() =>
        JsonObject.Text(
            ("estimate", Effect),
            ("outcome_jump", OutcomeJump),
            ("treatment_jump", TreatmentJump),
            ("outcome_coefficients", Solution.Coefficients[Outcome]),
            ("treatment_coefficients", Solution.Coefficients[Treatment]),
            ("rows_in_window", Solution.Moments.Rows),
            ("parameters", (long)Solution.Parameters)
        );
}
