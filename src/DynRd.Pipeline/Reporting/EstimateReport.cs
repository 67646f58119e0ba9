using System.Globalization;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Privacy;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting;

/// <summary>The report on one or more estimates: all the answers, then each one's evidence, then what an auditor needs.</summary>
internal sealed class EstimateReport
{
    private readonly ReportedEstimate reported;
    private readonly SmallCounts gate;
    private readonly Disclosure disclosure;
    private readonly string? name;

    private EstimateReport(ReportedEstimate reported, string? name, SmallCounts gate) =>
        (this.reported, this.name, this.gate, disclosure) = (reported, name, gate, new(reported, gate));

    /// <summary>The page. The same content always gives the same text.</summary>
    public static string Html(ReportContent content) => PageWriter.Html(Page(content));

    public static Page Page(ReportContent content)
    {
        var gate = new SmallCounts(content.SmallestCount);
        EstimateReport[] parts =
        [
            .. content.Estimates.Select(
                (each, i) =>
                    new EstimateReport(
                        each,
                        content.Estimates.Count > 1 ? each.Run.Name ?? $"Estimate {i + 1}" : null,
                        gate
                    )
            ),
        ];
        ReportedEstimate first = content.Estimates[0];
        string when = content
            .Estimates.Max(each => each.Run.StartedAt)
            .UtcDateTime.ToString("d MMMM yyyy, HH:mm", CultureInfo.InvariantCulture);
        Answer[] answers = [.. parts.Select(part => AnswerCard.Of(part.reported, part.name, part.disclosure, gate))];
        Section[] sections = [.. parts.SelectMany(part => part.Evidence()), .. parts.Select(part => part.Audit())];
        Section about = About(
            content.Inputs.Select(input => new[] { new(input.Name), Cell.Code($"SHA-256 {input.Hash}") })
        );
        return new(
            content.Title
                ?? $"What moving the {(first.Options.Running is { } running ? running + " " : "")}cutoff would do to {first.Outcome}",
            $"{(parts.Length == 1 && first.Source is { } source ? $"From {source} · " : "")}{when} UTC",
            answers,
            [.. sections, about with { Notes = [gate.Statement] }]
        );
    }

    /// <summary>The end of every page: where it came from, and the version.</summary>
    public static Section About(IEnumerable<Cell[]> rows) =>
        new("About this page")
        {
            Tables =
            [
                new("", ["Item", "Value"], [.. rows, [new("Version"), new($"DynRd {EstimateRun.Version}")]])
                {
                    Kind = "provenance",
                },
            ],
        };

    private IEnumerable<Section> Evidence()
    {
        Exhibits exhibits = reported.Result.Exhibits
            ?? throw new InvalidOperationException("A report needs a run that was made with exhibits.");
        (CutoffFigures cutoff, EffectFigures effects) = (new(reported, exhibits, gate), new(reported, exhibits));
        Section Figures(string title, string? introduction, params Figure?[] figures) =>
            new(title, introduction) { Owner = name, Figures = [.. figures.OfType<Figure>()] };

        Estimate lead = exhibits.Lead;
        string ratio =
            $"{Words.Short(lead.OutcomeJump)}\u00a0÷\u00a0{Words.Short(lead.TreatmentJump)}\u00a0=\u00a0{Words.Short(lead.Effect)}";
        string standIn =
            lead.Method != reported.Headline.Method
                ? " The recursive method has no single pair of jumps, so the plots and checks are the naive method's."
            : lead.Interval == Interval.Robust ? " The answer above refits these lines as curves, and so differs."
            : "";
        yield return Figures(
            "What happens at the cutoff",
            $"Units just either side of the cutoff should be alike but for the rule, so the effect is the first jump over the second: {ratio}. "
                + $"Dots are averages and lines are the fitted model, both net of any period effects and covariates.{standIn}",
            cutoff.Outcome(),
            cutoff.Treatment()
        );

        Section[] rest =
        [
            Figures("How the effect builds up", null, effects.ByLag(), effects.ByGamma()),
            Figures(
                "How firm the answer is",
                null,
                effects.ByBandwidth(),
                effects.ByMethod(),
                effects.BySubgroup(disclosure),
                effects.OverRuns()
            ),
            Figures(
                "Checks on the design",
                "Each looks for a sign that the two sides of the cutoff cannot be compared. None can prove that they can.",
                cutoff.Density()
            ) with
            {
                Tables =
                [
                    .. reported
                        .Result.Diagnostics.GroupBy(check => Words.Label(check.Method, check.Gamma))
                        .Select(Checks),
                ],
            },
        ];
        foreach (Section section in rest.Where(section => section.Figures.Count > 0))
            yield return section;
    }

    private Table Checks(IGrouping<string, Diagnostic> checks)
    {
        Cell[] Row(Diagnostic check) =>
            [
                new(Words.Check(check.Name)) { Value = check.Name },
                new(
                    check.Status switch
                    {
                        DiagnosticStatus.Pass => "Passed",
                        DiagnosticStatus.Warn => "Caution",
                        DiagnosticStatus.Fail => "Failed",
                        _ => "Not run",
                    }
                )
                {
                    Style = check.Status.Name(),
                },
                Cell.Number(check.PValue, 2) with
                {
                    Text = check.PValue is { } p ? $"p = {Wording.Number(p, 2)}" : "",
                },
                new(gate.Finding(check).Replace(" Nothing to do.", "", StringComparison.Ordinal)),
            ];
        string caption = $"All checks: {checks.Key.ToLowerInvariant()}";
        return new(caption, ["Check", "Result", "Test", "Finding"], [.. checks.Select(Row)]) { Kind = "checks" };
    }

    private Section Audit()
    {
        Estimate headline = reported.Headline;
        bool bySubgroup = disclosure.Estimates.Any(e => e.Subgroup is not null),
            robust = headline.Interval == Interval.Robust;
        Cell[] Row(Estimate e) =>
            [
                new(Words.Label(e.Method, e.Gamma)),
                .. bySubgroup ? [new(e.Subgroup ?? "All units")] : Array.Empty<Cell>(),
                .. Words.Cells(e),
                Cell.Number(e.RobustStdError ?? e.StdError),
                Cell.Number(e.PValue, 2),
                Cell.Number(e.OutcomeJump),
                Cell.Number(e.TreatmentJump),
                Cell.Number(e.Bandwidth),
            ];
        string[] headings =
        [
            "Method",
            .. bySubgroup ? ["Subgroup"] : Array.Empty<string>(),
            robust ? "Robust effect" : "Effect",
            "Lower",
            "Upper",
            "Standard error",
            "p",
            "Outcome jump",
            "Treatment jump",
            "Bandwidth",
        ];
        string[] reading = reported.Reading.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        IReadOnlyList<Cell>[] provenance =
        [
            .. reported.Source is { } source
                ?
                [
                    [new("Data"), new(source)],
                ]
                : Array.Empty<Cell[]>(),
            .. reported.Run.InputHash is { } hash
                ?
                [
                    [new("SHA-256 of the data"), Cell.Code(hash)],
                ]
                : Array.Empty<Cell[]>(),
            [new("Options"), Cell.Code(string.Join(", ", OptionTable.All.SelectMany(Setting).Concat(reading)))],
        ];
        return new("For the record")
        {
            Owner = name,
            Tables =
            [
                new(
                    $"Estimates, with {Wording.Percent(headline.Level)} {headline.Interval.Name()} intervals",
                    headings,
                    [.. disclosure.Estimates.Select(Row)]
                )
                {
                    Kind = "estimates",
                },
                disclosure.CountsTable,
                .. disclosure.Notes.Count == 0
                    ? Array.Empty<Table>()
                    :
                    [
                        new(
                            "Notes",
                            ["Code", "What was found or done"],
                            [.. disclosure.Notes.Select(note => new[] { Cell.Code(note.Code), new(note.Text) })]
                        )
                        {
                            Kind = "provenance",
                        },
                    ],
                new("Data and options", ["Item", "Value"], provenance) { Kind = "provenance" },
            ],
        };
    }

    private IEnumerable<string> Setting(OptionSpec option) =>
        option.Get(reported.Options).OfType<string>().ToArray() is [_, ..] values
            ? [$"{option.Key}={string.Join(',', values)}"]
            : [];
}
