using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Estimation;

/// <summary>What a user should know about a fit that did succeed.</summary>
internal static class FitWarnings
{
    private const double WeakJump = 3,
        FewUnits = 20;

    public static IEnumerable<Note> Of(Fit fit, Jumps jumps)
    {
        if (jumps.Strength < WeakJump)
        {
            yield return new(
                "weak-treatment-jump",
                $"The treatment jump is only {Wording.Number(jumps.Strength, 2)} standard errors from zero, so the ratio is unstable and "
                    + "the usual intervals may miss. Use --interval weak-ratio."
            );
        }
        else if (jumps.Treatment < 0)
        {
            yield return new(
                "negative-treatment-jump",
                "Treatment is less common on the side that the rule calls treated. The effect per treatment stands, but check --rule: "
                    + "if it is reversed, so are the words \"more\" and \"fewer\" in any advice."
            );
        }

        if (fit.EffectiveUnits < FewUnits)
        {
            yield return new(
                "few-units",
                $"By weight, one side of the window rests on about {Wording.Count((long)Math.Round(fit.EffectiveUnits), "unit")}, so the interval may be "
                    + "too narrow. Use more units or a wider --bandwidth, or --origin unit if a few start long before the rest."
            );
        }

        if (fit.Solution.IsZero(Math.Sqrt(jumps.ResidualVariance), 0))
        {
            yield return new(
                "exact-fit",
                "The outcome is fitted exactly in the window, so the standard error says nothing. Check that --outcome names the right column."
            );
        }

        if (Collinear(fit) is [_, ..] names)
        {
            yield return new(
                "collinear-covariates",
                $"Dropped as collinear with the periods or earlier columns in the window: {string.Join(", ", names)}."
            );
        }
    }

    private static List<string> Collinear(Fit fit)
    {
        var names = new List<string>();
        foreach (Term term in fit.Design.Arrange().Terms.Where(term => term.Covariate != Term.Constant))
        {
            Covariate covariate = fit.Design.Sample.Source.Shape.Covariates[term.Covariate];
            int dropped = Enumerable
                .Range(term.First, term.Count)
                .Count(column => !fit.Solution.Equations.Keeps(column));
            string name =
                covariate.Name
                + (term.MarksMissing ? " (missing)" : "")
                + (term.TimesHorizon ? " times the horizon" : "");

            // One level of a factor is always the reference, and the history's own columns overlap the period effects by design.
            if (dropped == term.Count && !covariate.IsHistory)
                names.Add(name);
            else if (dropped > 1)
                names.Add($"{dropped - 1} of the {term.Count} levels of {name}");
        }

        return names;
    }
}
