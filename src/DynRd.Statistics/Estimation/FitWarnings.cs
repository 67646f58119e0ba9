using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Estimation;

/// <summary>What a user should know about a fit that did succeed.</summary>
internal static class FitWarnings
{
    private const double WeakJump = 3;

    public static IEnumerable<Warning> Of(Fit fit, Jumps jumps)
    {
        if (jumps.Strength < WeakJump)
        {
            yield return new("weak-treatment-jump",
                $"The treatment jump is only {Wording.Number(jumps.Strength, 2)} standard errors from zero, so the ratio is unstable and "
                + "the usual intervals may miss. Use --interval weak-ratio.");
        }

        if (fit.UnitsOnScarcerSide < Fit.FewUnitsOnASide)
        {
            yield return new("few-units",
                $"One side of the window has only {Wording.Count(fit.UnitsOnScarcerSide, "unit")}, so the interval may be too narrow. "
                + "Use more units or a wider --bandwidth.");
        }

        if (fit.Solution.IsZero(Math.Sqrt(jumps.ResidualVariance), 0))
        {
            yield return new("exact-fit",
                "The outcome is fitted exactly in the window, so the standard error says nothing. Check that --outcome names the right column.");
        }

        if (Collinear(fit) is [_, ..] names)
            yield return new("collinear-covariates", $"Dropped as collinear with the periods or earlier columns in the window: {string.Join(", ", names)}.");
    }

    private static List<string> Collinear(Fit fit)
    {
        var names = new List<string>();
        foreach (Term term in fit.Design.Arrange().Terms)
        {
            Covariate covariate = fit.Design.Sample.Source.Shape.Covariates[term.Covariate];
            int dropped = Enumerable.Range(term.First, term.Count).Count(column => !fit.Solution.Equations.Keeps(column));
            string name = covariate.Name + (term.MarksMissing ? " (missing)" : "") + (term.TimesHorizon ? " times the horizon" : "");

            // One level of a factor is always the reference, and the history's own columns overlap the period effects by design.
            if (dropped == term.Count && !covariate.IsHistory)
                names.Add(name);
            else if (dropped > 1)
                names.Add($"{dropped - 1} of the {term.Count} levels of {name}");
        }

        return names;
    }
}
