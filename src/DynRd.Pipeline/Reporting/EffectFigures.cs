using System.Globalization;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Pipeline.Reporting.Privacy;
using DynRd.Statistics;
using DynRd.Statistics.Estimation;

namespace DynRd.Pipeline.Reporting;

/// <summary>The plots of estimates with their intervals. Each is null where there is nothing to compare.</summary>
internal sealed class EffectFigures(ReportedEstimate reported, Exhibits exhibits)
{
    private const int MostRuns = 60;

    private readonly Estimate lead = exhibits.Lead;

    private string EffectTitle => $"Effect on {reported.Outcome}, with {Wording.Percent(lead.Level)} interval";

    public Figure? ByLag()
    {
        IReadOnlyList<LagJump> lags = lead.Lags;
        if (lags.Count == 0)
            return null;
        static Mark Of(LagJump lag) =>
            new(
                lag.Lag,
                lag.OutcomeJump,
                lag.OutcomeJump - lag.CriticalValue * lag.OutcomeStdError,
                lag.OutcomeJump + lag.CriticalValue * lag.OutcomeStdError
            );
        static string Label(LagJump lag) => $"{lag.Lag}{(lag.AndLater ? "+" : "")}";

        // The last entry may be a sum over all later lags, which is not on the scale of the others.
        LagJump[] single = [.. lags.Where(lag => !lag.AndLater)];
        LagJump peak = single.MaxBy(lag => Math.Abs(lag.OutcomeJump))!;
        string message =
            $"Crossing the cutoff moves {reported.Outcome} by {Words.Short(single[0].OutcomeJump)} in the same period."
            + (
                peak.Lag > 0
                    ? $" The move is largest, at {Words.Short(peak.OutcomeJump)}, after {Wording.Count(peak.Lag, "period")}."
                    : ""
            );
        return new(
            "lag",
            "When the effect arrives",
            $"{message} Discounted, {(lags[^1].AndLater ? "these and the later ones" : "these")} add up to the jump in the outcome.",
            new(
                "Periods later",
                $"Jump in {reported.Outcome}, with {Wording.Percent(lead.Level)} interval",
                [new(Shape.Dots, Ink.Blue, [.. single.Select(Of)])]
            )
            {
                ValueGuides = [new(0)],
                Ticks =
                [
                    .. single
                        .Where(lag =>
                            lag.Lag
                                % (
                                    single.Length switch
                                    {
                                        <= 13 => 1,
                                        <= 60 => 5,
                                        _ => single.Length / 60 * 10,
                                    }
                                )
                            == 0
                        )
                        .Select(lag => new Guide(lag.Lag, Label(lag))),
                ],
            },
            new(
                "",
                ["Lag", "Outcome jump", "Lower", "Upper", "Treatment jump"],
                [
                    .. lags.Select(lag =>
                        new[]
                        {
                            new(Label(lag)),
                            Cell.Number(lag.OutcomeJump),
                            Cell.Number(Of(lag).Low),
                            Cell.Number(Of(lag).High),
                            Cell.Number(lag.TreatmentJump),
                        }
                    ),
                ]
            )
        );
    }

    public Figure? ByGamma() =>
        exhibits.ByGamma is [var first, .., var last]
            ? Curve(
                "gamma",
                "By the weight on the future",
                "γ",
                "Discount factor γ (higher looks further ahead)",
                exhibits.ByGamma,
                e => e.Gamma.GetValueOrDefault(),
                $"The effect is {Words.Effect(first)} at γ = {Wording.Exact(first.Gamma!.Value)}, "
                    + $"and {Words.Effect(last)} at γ = {Wording.Exact(last.Gamma!.Value)}. "
                    + "Each γ weighs the future differently, so these need not agree."
            )
            : null;

    public Figure? ByBandwidth() =>
        exhibits.ByBandwidth is [var first, .., var last] curve
            ? Curve(
                "bandwidth",
                "By the width of the window",
                "Bandwidth",
                $"Bandwidth: how far from the cutoff {reported.Running} may be",
                curve,
                e => e.Bandwidth,
                $"With windows from {Words.Short(first.Bandwidth)} to {Words.Short(last.Bandwidth)}, the effect lies between "
                    + $"{Words.Effect(curve.MinBy(e => e.Centre().Value)!)} and {Words.Effect(curve.MaxBy(e => e.Centre().Value)!)}. "
                    + "A wider one is more precise, but risks bias."
            )
            : null;

    public Figure? ByMethod() =>
        exhibits.ByMethod.Count < 2
            ? null
            : Rows(
                "method",
                "Beside other methods",
                "Method",
                [.. exhibits.ByMethod.Select(e => (Words.Name(e.Method), e, e.Method == reported.Headline.Method))],
                string.Join(
                    "; ",
                    exhibits.ByMethod.Select(e => $"{Words.Name(e.Method)} ({Explain(e.Method)}): {Words.Effect(e)}")
                ) + "."
            );

    public Figure? BySubgroup(Disclosure disclosure)
    {
        Estimate headline = reported.Headline;
        Estimate[] shown =
        [
            .. disclosure.Estimates.Where(e => (e.Method, e.Gamma) == (headline.Method, headline.Gamma)),
        ];
        if (shown.Length < 2)
            return null;
        SubgroupTest? test = reported.Result.SubgroupTests.FirstOrDefault(t =>
            (t.Method, t.Gamma) == (headline.Method, headline.Gamma)
        );
        string message =
            !disclosure.ShowsEverySubgroup
                ? "Small subgroups are left out, and with them the test of whether the subgroups differ."
            : test is null ? "There is no second subgroup to compare with."
            : $"The differences between subgroups are {(test.PValue < 1 - lead.Level ? "larger than" : "within what")} "
                + $"chance would explain (p = {Wording.Number(test.PValue, 2)}).";
        return Rows(
            "subgroup",
            $"By {reported.Options.By}",
            "Subgroup",
            [.. shown.Select(e => (e.Subgroup ?? "All units", e, e.Subgroup is null))],
            message
        );
    }

    public Figure? OverRuns()
    {
        // A run that repeats the answer before it is not a new look.
        var looks = new List<PastEstimate>();
        foreach (
            PastEstimate run in reported.Past.Append(new(reported.Run.StartedAt, reported.Headline, SameOptions: true))
        )
        {
            if (looks.Count == 0 || Mark.Of(0, looks[^1].Estimate) != Mark.Of(0, run.Estimate))
                looks.Add(run);
            else
                looks[^1] = looks[^1] with { SameOptions = run.SameOptions };
        }

        if (looks.Count < 2)
            return null;
        PastEstimate[] shown = [.. looks.TakeLast(MostRuns)];
        string format = shown[0].At.UtcDateTime.Date == shown[^1].At.UtcDateTime.Date ? "HH:mm" : "yyyy-MM-dd";
        static string When(PastEstimate run, string format) =>
            run.At.UtcDateTime.ToString(format, CultureInfo.InvariantCulture);
        Mark[] Marks(Func<int, bool> wanted) =>
            [.. Enumerable.Range(0, shown.Length).Where(wanted).Select(i => Mark.Of(i, shown[i].Estimate))];
        return new(
            "runs",
            "Over past runs",
            $"Over {looks.Count} runs with a new answer, the effect went from {Words.Effect(looks[0].Estimate)} to {Words.Effect(looks[^1].Estimate)}.",
            new(
                $"Runs in order (UTC){(shown.Length < looks.Count ? $", the last {MostRuns}" : "")}",
                EffectTitle,
                [
                    new(
                        Shape.Rings,
                        Ink.Orange,
                        Marks(i => i < shown.Length - 1 && !shown[i].SameOptions),
                        "With other options"
                    ),
                    new(Shape.Rings, Ink.Grey, Marks(i => i < shown.Length - 1 && shown[i].SameOptions), "Earlier"),
                    new(Shape.Dots, Ink.Blue, Marks(i => i == shown.Length - 1), "This report"),
                ]
            )
            {
                ValueGuides = Words.ZeroAndCost(reported),
                Ticks =
                [
                    .. shown
                        .Index()
                        .Where(run => (shown.Length - 1 - run.Index) % ((shown.Length + 2) / 3) == 0)
                        .Select(run => new Guide(run.Index, When(run.Item, format))),
                ],
            },
            Words.Numbers(
                "Run (UTC)",
                shown.Select(run =>
                    (new Cell(When(run, "yyyy-MM-dd HH:mm") + (run.SameOptions ? "" : ", other options")), run.Estimate)
                )
            )
        )
        {
            Caution =
                "Beware of repeated looks. Each interval is right for one look, so acting on the first run that seems convincing will "
                + $"mislead more often than {Wording.Percent(1 - lead.Level)} of the time. Fix beforehand when you will decide.",
        };
    }

    private static string Explain(Method method) =>
        method switch
        {
            Method.Dynamic => "the long-run effect of moving the cutoff",
            Method.Static => "the same period only",
            Method.Naive => "first periods only",
            _ => "if effects just add up",
        };

    private Figure Curve(
        string kind,
        string title,
        string heading,
        string axis,
        IReadOnlyList<Estimate> curve,
        Func<Estimate, double> place,
        string message
    )
    {
        Mark[] Marks(bool isLead) =>
            [.. curve.Where(e => (place(e) == place(lead)) == isLead).Select(e => Mark.Of(place(e), e))];
        var chart = new Chart(
            axis,
            EffectTitle,
            [
                new(Shape.Dots, Ink.Blue, Marks(true), "As reported"),
                new(Shape.Rings, Ink.Grey, Marks(false), "For comparison"),
            ]
        )
        {
            ValueGuides = Words.ZeroAndCost(reported),
        };
        return new(kind, title, message, chart, Words.Numbers(heading, curve.Select(e => (Cell.Number(place(e)), e))));
    }

    private Figure Rows(
        string kind,
        string title,
        string heading,
        (string Label, Estimate Estimate, bool IsLead)[] rows,
        string message
    )
    {
        Mark[] Marks(bool isLead) =>
            [
                .. rows.Index()
                    .Where(row => row.Item.IsLead == isLead)
                    .Select(row => Mark.Of(row.Index, row.Item.Estimate)),
            ];
        var chart = new Chart(
            EffectTitle,
            "",
            [new(Shape.Dots, Ink.Blue, Marks(true)), new(Shape.Rings, Ink.Grey, Marks(false))]
        )
        {
            Rows = [.. rows.Select(row => row.Label)],
            ValueGuides = Words.ZeroAndCost(reported),
        };
        return new(
            kind,
            title,
            message,
            chart,
            Words.Numbers(heading, rows.Select(row => (new Cell(row.Label), row.Estimate)))
        );
    }
}
