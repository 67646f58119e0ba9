using DynRd.Statistics.Estimation;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Diagnostics;

/// <summary>The checks on one estimate. A check that cannot run throws a <see cref="FitException"/> that says why.</summary>
internal sealed class Checks(Estimator estimator, Finding finding)
{
    private readonly Estimate estimate = finding.Estimate;

    // The estimate's own rows, weights and window, on blocks that hold whole trajectories.
    private readonly Design design =
        finding.Estimate.Method == Method.Naive
            ? estimator.WithWholeTrajectories(finding.Fit.Design)
            : finding.Fit.Design with
            {
                DensityWidth = null,
            };

    /// <summary>The fit of two discounted counts of periods ahead: those with an observed outcome, and all up to the unit's last.</summary>
    private Fit FollowUp =>
        field ??= design.Sample is not { Horizons: { } horizons, Gamma: { } gamma }
            ? throw new FitException("This estimate looks at no later period.")
            : new(design with { Responses = new(2, (block, window) => FillFollowUp(block, window, gamma, horizons)) });

    public List<Diagnostic> RunAll(Balance balance) =>
        [
            Run("density", () => DensityCheck.Run(finding.Fit.Design.Sample)),
            Run("balance", () => balance.Check(design)),
            Run("attrition", Attrition),
            Run("placebo", () => PlaceboCheck.Run(design)),
            Run("donut", () => Sensitivity.Donut(finding.Fit)),
            Run("bandwidth", () => Sensitivity.Bandwidth(estimator, finding)),
            Run("treatment-jump", TreatmentJump),
            Run("mass-points", MassPoints),
            Run("horizon", Horizon),
        ];

    private static void FillFollowUp(PanelBlock block, Window window, double gamma, double[] horizons)
    {
        Span<double> observed = window.Rows.Response(0),
            remaining = window.Rows.Response(1);
        for (int unit = 0; unit < window.Rows.Units; unit++)
        {
            DiscountedSum count = default;
            int last = block.UnitStart[window.BlockUnits[unit] + 1] - 1,
                row = last;
            for (int i = window.Rows.UnitStart[unit + 1] - 1; i >= window.Rows.UnitStart[unit]; i--)
            {
                for (; row >= window.BlockRows[i]; row--)
                    count.Add(block.IsFilled.Length > 0 && block.IsFilled[row] ? 0 : 1, block.Period[row], gamma);
                (observed[i], remaining[i]) = (
                    count.Value,
                    horizons[^(block.Period[last] - block.Period[row + 1] + 1)]
                );
            }
        }
    }

    private Diagnostic Run(string name, Func<Verdict> check)
    {
        var diagnostic = new Diagnostic
        {
            Name = name,
            Method = estimate.Method,
            Gamma = estimate.Gamma,
        };
        try
        {
            Verdict verdict = check();
            DiagnosticStatus status = (verdict.PValue ?? verdict.Statistic) is { } measure
                ? Thresholds.For(name, estimator.Options.Thresholds).Judge(measure)
                : DiagnosticStatus.Pass;
            return diagnostic with
            {
                Status = status,
                Statistic = verdict.Statistic,
                PValue = verdict.PValue,
                Message = $"{verdict.Found} {(status == DiagnosticStatus.Pass ? "Nothing to do." : verdict.Remedy)}",
                Curve = verdict.Curve,
            };
        }
        catch (FitException fault)
        {
            return diagnostic with { Status = DiagnosticStatus.NotEvaluated, Message = fault.Message };
        }
    }

    private Verdict Attrition()
    {
        (double jump, double error) = (FollowUp.Coefficient(0), Math.Sqrt(FollowUp.Variances[0]));
        if (FollowUp.Solution.IsZero(error, 0) && FollowUp.Solution.IsZero(jump, 0))
            return new(null, null, "Units near the cutoff all stay observed equally long.", "");
        error = Math.Max(error, Math.Abs(jump) * 1e-10);
        return new(
            jump / error,
            Intervals.PValue(jump, error),
            $"The discounted time that units stay observed jumps by {Wording.Number(jump, 3)} periods at the cutoff "
                + $"(standard error {Wording.Number(error, 2)}).",
            "Unobserved outcomes count as zero or are carried, so this jump leaks into the estimate: recover the missing follow-up, "
                + "or code the outcome so that zero is what leaving is worth."
        );
    }

    private Verdict TreatmentJump() =>
        Jumps.Of(estimate).Strength is var strength && double.IsFinite(strength)
            ? new(
                strength,
                null,
                $"The treatment jump is {Wording.Number(strength, 3)} standard errors from zero.",
                "The ratio is unstable: use --interval weak-ratio."
            )
            : new(null, null, "The rule fixes the treatment jump exactly.", "");

    private Verdict MassPoints()
    {
        double reach = design.Kernel.Reach(estimate.Bandwidth);
        int values = Enumerable
            .Range(0, 2)
            .Min(side => design.Sample.WeightedRows.Nearest(side).Count(distance => distance <= reach));
        return new(
            values,
            null,
            $"The window's scarcer side has {(values == Survey.NearestKept ? "at least " : "")}{Wording.Count(values, "distinct reading")}.",
            "With so few, the estimate rests on the lines being straight between them: use unrounded readings if there are any, and compare bandwidths."
        );
    }

    // A row followed for the horizon S = Σγˢ has lost the share 1 − (1 − γ)S of an endless future.
    private Verdict Horizon()
    {
        if (estimate.Gamma is not ({ } gamma and < 1))
        {
            throw new FitException(
                "Without a discount factor below 1 there is no endless total to compare with: the estimate is for the periods observed."
            );
        }

        double lost =
            gamma == 0
                ? 0
                : Math.Clamp(1 - (1 - gamma) * FollowUp.Solution.Mean(FollowUp.Solution.Layout.Regressors + 1), 0, 1);
        return new(
            lost,
            null,
            $"On average {Wording.Percent(lost)} of the discounted future of a row in the window lies beyond its unit's last period.",
            "Read the estimate as the effect over the periods observed, or use a smaller gamma or longer follow-up."
        );
    }
}
