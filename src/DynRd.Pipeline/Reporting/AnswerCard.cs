using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Pipeline.Reporting.Privacy;
using DynRd.Statistics;
using DynRd.Statistics.Estimation;

namespace DynRd.Pipeline.Reporting;

/// <summary>The answer in plain words, with every reason to doubt it.</summary>
internal static class AnswerCard
{
    public static Answer Of(ReportedEstimate reported, string? name, Disclosure disclosure, SmallCounts gate)
    {
        Estimate headline = reported.Headline;
        IReadOnlyList<Diagnostic> checks = reported.Result.Diagnostics;
        bool IsOwn(Diagnostic check) => check.Gamma == headline.Gamma;

        // A check that goes wrong at several values of γ is named once, for the headline's if that is among them.
        Alert[] Alerts(DiagnosticStatus status, string lead) =>
            [
                .. checks
                    .Where(check => check.Status == status && (status == DiagnosticStatus.Fail || IsOwn(check)))
                    .OrderByDescending(IsOwn)
                    .DistinctBy(check => check.Name)
                    .Select(check => new Alert(
                        $"{lead}{(IsOwn(check) ? "" : $" at γ = {Wording.Exact(check.Gamma.GetValueOrDefault())}")}: {Words.Check(check.Name).ToLowerInvariant()}.",
                        gate.Finding(check)
                    )),
            ];

        Alert[] failures = Alerts(DiagnosticStatus.Fail, "Failed check");
        string interval = $"{Wording.Percent(headline.Level)} interval: {Words.Interval(headline)}";
        var strip = new Chart("", "", [new(Shape.Dots, Ink.Blue, [Mark.Of(0, headline)])])
        {
            Rows = [""],
            ValueGuides = Words.ZeroAndCost(reported),
        };
        return new(
            name,
            Cell.Number(headline.Centre().Value, Words.Digits(headline)),
            $"in {reported.Outcome} per treatment{(headline.Method == Method.Dynamic ? " added" : "")}",
            interval,
            Narrative.Meaning(headline, reported.Options),
            new("answer", "", $"The effect is {Words.Effect(headline)}; {interval}.", strip, null)
        )
        {
            Failures = failures,
            Decision = Decision(
                headline,
                reported.Options,
                checks.Any(check => IsOwn(check) && check.Status == DiagnosticStatus.Fail)
            ),
            Cautions =
            [
                .. Alerts(DiagnosticStatus.Warn, "Caution"),
                .. disclosure
                    .Notes.Where(note =>
                        note.Code
                            is "weak-treatment-jump"
                                or "few-units"
                                or "exact-fit"
                                or "covariate-jump"
                                or "negative-treatment-jump"
                                or "sparse-periods"
                                or "lookalike-unit-ids"
                                or "near-ties"
                                or "missing-value-code"
                    )
                    .DistinctBy(note => note.Code)
                    .Select(note => new Alert("Caution.", note.Text)),
            ],
            Footnote = $"{Tally([.. checks.Where(IsOwn)])} {Basis(reported, disclosure)}",
        };
    }

    private static Alert? Decision(Estimate headline, EstimateOptions options, bool failed)
    {
        if (headline.Advice is not { } advice)
            return null;
        bool lower =
            headline.Decision == Statistics.Decision.TreatMore == (Narrative.TowardsMore(options) == "lowering");
        return new(
            headline.Decision == Statistics.Decision.Neither ? "No clear case for moving the cutoff."
                : failed ? "Resolve the failed check before acting."
                : $"A slightly {(lower ? "lower" : "higher")} cutoff looks worthwhile.",
            advice
        );
    }

    private static string Tally(Diagnostic[] checks)
    {
        int passed = checks.Count(check => check.Status == DiagnosticStatus.Pass),
            unrun = checks.Count(check => check.Status == DiagnosticStatus.NotEvaluated);
        return checks.Length == 0 ? "The checks were not run."
            : passed == checks.Length ? $"All {passed} checks passed."
            : $"{passed} of {checks.Length} checks passed{(unrun > 0 ? $", and {unrun} could not run" : "")}.";
    }

    private static string Basis(ReportedEstimate reported, Disclosure disclosure)
    {
        Estimate headline = reported.Headline;
        string rule = Narrative
            .Rule(reported.Options)
            .Replace(" >= ", " ≥ ", StringComparison.Ordinal)
            .Replace(" <= ", " ≤ ", StringComparison.Ordinal);
        return (
                disclosure.Units is { } units
                    ? $"Based on {Wording.Count(units, "unit")}, {rule}. "
                    : $"Units are {rule}. "
            )
            + headline.Gamma switch
            {
                null => "",
                1 => "Every period counts the same (γ = 1). ",
                { } gamma => $"Each period counts {Wording.Exact(gamma)} times as much as the one before (γ). ",
            }
            + "The result holds for small moves of the cutoff only."
            + (
                headline.Method == Method.Dynamic && headline.Advice is null
                    ? " No cost per treatment was given, so no decision is offered."
                    : ""
            );
    }
}
