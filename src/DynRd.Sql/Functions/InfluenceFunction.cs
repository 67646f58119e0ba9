using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Regression;
using static DynRd.Sql.Functions.RegressionRows;

namespace DynRd.Sql.Functions;

/// <summary>dynrd_influence(moments, vcov, period, weight, outcome, treatment, regressor, ...): one unit's influence ψ, as JSON.</summary>
internal sealed class InfluenceFunction : Aggregate
{
    private Unit? unit;

    public override void Step(Arguments arguments) => (unit ??= new(arguments)).Add(arguments);

    public override void Answer(Result result)
    {
        if (unit?.Json() is { } json)
            result.Set(json);
    }

    private sealed class Unit
    {
        private readonly RegressionRows rows;
        private readonly PeriodMoments moments;
        private readonly byte[] header,
            vcovName;
        private readonly Vcov vcov;

        public Unit(Arguments arguments)
        {
            rows = new(arguments, "moments", "vcov");
            moments = MomentsBlob.Read(arguments[0].Moments());
            moments.RequireLayout(rows.Layout, "this call has");
            vcov = arguments[1].Choice<Vcov>("vcov");
            if (vcov == Vcov.Cr1)
            {
                throw new DynRdException(
                    "vcov cr1 needs the number of units. Use cr0, and multiply the variance by G/(G-1) * (N-1)/(N-k)."
                );
            }

            (header, vcovName) = (arguments[0].Blob[..MomentsBlob.HeaderBytes].ToArray(), arguments[1].Utf8.ToArray());
        }

        public void Add(Arguments arguments)
        {
            // The header has the checksum, so it stands for a blob that may be far longer than a row.
            if (!arguments[0].Moments().StartsWith(header) || !arguments[1].Utf8.SequenceEqual(vcovName))
                throw new DynRdException("moments and vcov must be the same in every row of a unit.");
            rows.Add(arguments);
        }

        public string? Json()
        {
            if (rows.Count == 0)
                return null;
            var fit = new SolvedMoments(moments);
            if (moments.Moments.Rows <= fit.Solution.Parameters)
            {
                throw new DynRdException(
                    "moments has no more rows than parameters, which leaves none to measure the error. Widen the window."
                );
            }

            WindowRows batch = rows.Take(period =>
                moments.Groups.TryGetValue(period, out int group) ? group : throw NotItsRows("period")
            );
            Check(batch);
            var influence = new Influence(fit.Solution, regressor: 0, vcov, units: 0);
            influence.Compute(batch);

            // By the delta method the ratio's influence is (ψʸ − τψᴬ) / jA.
            (double outcome, double treatment) = (influence.Values[Outcome][0], influence.Values[Treatment][0]);
            double? effect = (outcome - fit.Effect * treatment) / fit.TreatmentJump;
            return double.IsFinite(outcome + treatment + (effect ?? 0))
                ? JsonObject.Text(("estimate", effect), ("outcome_jump", outcome), ("treatment_jump", treatment))
                : throw FitException.Overflow();
        }

        private static DynRdException NotItsRows(string argument) =>
            new($"{argument} does not match moments. Pass the same rows and expressions as to dynrd_moments.");

        private void Check(WindowRows batch)
        {
            // No row can hold more than the whole of a sum that it is part of.
            const double Rounding = 1 + 1e-6;
            (Moments sums, int width) = (moments.Moments, batch.Layout.Width);
            var seen = new HashSet<int>();
            for (int i = 0; i < batch.Count; i++)
            {
                if (batch.Weight[i] > Rounding * sums.Weights[batch.Group[i]])
                    throw NotItsRows("weight");
                for (int c = 0; c < batch.Layout.Regressors; c++)
                {
                    double value = batch.Columns[c][i] - sums.Anchors[batch.Group[i] * width + c];
                    if (batch.Weight[i] * value * value > Rounding * sums.Products[c * width + c])
                        throw NotItsRows($"regressor {c + 1}");
                }

                // With several intercepts, their part of a unit's hat matrix is taken to be diagonal.
                if (!seen.Add(batch.Group[i]) && vcov != Vcov.Cr0 && moments.Groups.Count > 1)
                {
                    throw new DynRdException(
                        $"period repeats within a unit, which vcov {vcov.Name()} does not allow. GROUP BY the unit, or use cr0."
                    );
                }
            }
        }
    }
}
