using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Regression;
using static DynRd.Sql.Functions.RegressionRows;

namespace DynRd.Sql.Functions;

/// <summary>Collects one unit's rows for <see cref="InfluenceFunction"/>, and finds its influence on a fit.</summary>
internal sealed class UnitInfluence
{
    private const int MomentsArgument = 0;
    private const int VcovArgument = 1;

    // The factor by which a row's term may exceed its sum through rounding alone.
    private const double Rounding = 1 + 1e-6;

    private readonly RegressionRows rows;
    private readonly PeriodMoments fitted;
    private readonly Vcov vcov;

    // What the first row passed. The header has the checksum, so it stands for a blob that may be far longer.
    private readonly byte[] momentsHeader;
    private readonly byte[] vcovText;

    /// <param name="arguments">Those of the unit's first row.</param>
    public UnitInfluence(Arguments arguments)
    {
        rows = new RegressionRows(arguments, "moments", "vcov");
        ReadOnlySpan<byte> blob = arguments[MomentsArgument].AsMomentsBlob();
        fitted = MomentsBlob.Read(blob);
        fitted.RequireLayout(rows.Layout, "this call has");
        vcov = arguments[VcovArgument].AsChoice<Vcov>("vcov");
        if (vcov == Vcov.Cr1)
        {
            throw new DynRdException(
                "vcov cr1 needs the number of units. Use cr0, and multiply the variance by G/(G-1) * (N-1)/(N-k)."
            );
        }

        momentsHeader = blob[..MomentsBlob.HeaderBytes].ToArray();
        vcovText = arguments[VcovArgument].Utf8.ToArray();
    }

    /// <summary>Whether any row had weight.</summary>
    public bool HasRows => rows.Count > 0;

    public void Add(Arguments arguments)
    {
        bool isSameFit = arguments[MomentsArgument].AsMomentsBlob().StartsWith(momentsHeader);
        if (!isSameFit || !arguments[VcovArgument].Utf8.SequenceEqual(vcovText))
            throw new DynRdException("moments and vcov must be the same in every row of a unit.");
        rows.Add(arguments);
    }

    /// <summary>The influence on the two jumps and on their ratio. It uses the rows up.</summary>
    public string ToJson()
    {
        var fit = new SolvedMoments(fitted);
        if (fitted.Moments.Rows <= fit.Solution.Parameters)
        {
            throw new DynRdException(
                "moments has no more rows than parameters, which leaves none to measure the error. Widen the window."
            );
        }

        DesignMatrix batch = rows.Take(GroupOf);
        RequireRowsOfFit(batch);
        RequireDistinctPeriods(batch);

        // Only cr1 needs the number of units.
        var influence = new Influence(fit.Solution, SolvedMoments.JumpRegressor, vcov, clusters: 0);
        influence.Compute(batch);
        double outcome = influence.Values[Outcome][0];
        double treatment = influence.Values[Treatment][0];

        // By the delta method, the influence on τ = jʸ/jᴬ is (ψʸ − τψᴬ)/jᴬ.
        double? effect = (outcome - fit.Effect * treatment) / fit.TreatmentJump;
        if (!double.IsFinite(outcome + treatment + (effect ?? 0)))
            throw FitException.Overflow();
        return JsonObject.Text(("estimate", effect), ("outcome_jump", outcome), ("treatment_jump", treatment));
    }

    private static DynRdException Mismatch(string argument) =>
        new($"{argument} does not match moments. Pass the same rows and expressions as to dynrd_moments.");

    private int GroupOf(double period)
    {
        if (fitted.Groups.TryGetValue(period, out int group))
            return group;
        throw Mismatch("period");
    }

    /// <summary>No row of the fit can hold more weight, or a larger square, than the sum that it is part of.</summary>
    private void RequireRowsOfFit(DesignMatrix batch)
    {
        Moments sums = fitted.Moments;
        int width = batch.Layout.Width;
        for (int row = 0; row < batch.Count; row++)
        {
            double weight = batch.Weight[row];
            int group = batch.Group[row];
            if (weight > Rounding * sums.Weights[group])
                throw Mismatch("weight");
            for (int regressor = 0; regressor < batch.Layout.Regressors; regressor++)
            {
                double value = batch.Columns[regressor][row] - sums.Anchors[group * width + regressor];
                double sumOfSquares = sums.Products[regressor * width + regressor];
                if (weight * value * value > Rounding * sumOfSquares)
                    throw Mismatch($"regressor {regressor + 1}");
            }
        }
    }

    /// <summary>
    /// With several intercepts, cr2 and cr3 take their part of a unit's hat matrix to be diagonal, which it is only if
    /// no two of its rows share one.
    /// </summary>
    private void RequireDistinctPeriods(DesignMatrix batch)
    {
        if (vcov == Vcov.Cr0 || fitted.Groups.Count == 1)
            return;
        if (batch.Group.Take(batch.Count).Distinct().Count() < batch.Count)
        {
            throw new DynRdException(
                $"period repeats within a unit, which vcov {vcov.Name()} does not allow. GROUP BY the unit, or use cr0."
            );
        }
    }
}
