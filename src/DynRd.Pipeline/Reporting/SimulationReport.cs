using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Coverage;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting;

/// <summary>The pages of the oracle and of a coverage run. Their units are simulated, so nothing is withheld.</summary>
internal static class SimulationReport
{
    private const int PapersDays = 4,
        MostTicks = 6;

    /// <summary>With several cutoffs, the paper's two figures: against the cutoff, by horizon and by γ. With one, the same three panels against γ.</summary>
    public static string Oracle(string model, string command, IReadOnlyList<Truth> truths)
    {
        static string Horizon(Truth truth) =>
            truth.Days is { } days ? Wording.Count(days, "day") : Wording.Count(truth.Periods, "period");
        static string Gamma(Truth truth) => $"γ = {Wording.Number(truth.Gamma)}";

        double gamma = truths.Max(truth => truth.Gamma);
        Truth usual = truths.FirstOrDefault(truth => truth.Days == PapersDays) ?? truths.MaxBy(truth => truth.Periods)!;
        Section[] figures =
            truths.DistinctBy(truth => truth.Cutoff).Count() == 1
                ?
                [
                    Panels(
                        "By discount factor",
                        $"At a cutoff of {Wording.Exact(usual.Cutoff)}.",
                        truths.OrderBy(t => t.Periods),
                        Horizon,
                        "Discount factor γ",
                        t => t.Gamma
                    ),
                ]
                :
                [
                    Panels(
                        "By horizon",
                        $"At γ = {Wording.Number(gamma)}.",
                        truths.Where(t => t.Gamma == gamma).OrderBy(t => t.Periods),
                        Horizon,
                        "Cutoff",
                        t => t.Cutoff
                    ),
                    Panels(
                        "By discount factor",
                        $"Over {Horizon(usual)}.",
                        truths.Where(t => t.Periods == usual.Periods).OrderBy(t => t.Gamma),
                        Gamma,
                        "Cutoff",
                        t => t.Cutoff
                    ),
                ];
        return Html(
            $"The true effect in the {model} model",
            command,
            figures,
            [SimulationTable.Of(truths, Truth.Fields, OutputFormat.Table)]
        );
    }

    public static string Coverage(
        string model,
        string command,
        IReadOnlyList<CoverageRow> rows,
        IReadOnlyList<Variant> variants
    )
    {
        // Sample sizes usually grow by a factor, so they are spaced evenly.
        int[] sizes = [.. rows.Select(row => row.Units).Distinct().Order()];
        Guide[] ticks =
        [
            .. sizes
                .Select((size, i) => new Guide(i, Wording.Count(size)))
                .Where((_, i) => i % ((sizes.Length - 1) / MostTicks + 1) == 0),
        ];
        Section Of(IGrouping<(string? Variant, double? Gamma), CoverageRow> group)
        {
            Figure Plot(string kind, string title, string what, Func<CoverageRow, double?> value, Guide guide)
            {
                Figure figure = Lines(
                    kind,
                    title,
                    what,
                    "Units",
                    group.Select(row =>
                        (
                            $"{Words.Name(row.Method)}, {row.Interval.Name()}",
                            (double)Array.IndexOf(sizes, row.Units),
                            (double)row.Units,
                            value(row)
                        )
                    )
                );
                return figure with { Chart = figure.Chart with { Ticks = ticks, ValueGuides = [guide] } };
            }

            double level = variants.First(variant => variant.Name == group.Key.Variant).Options.Level;
            return new(
                group.Key.Gamma is { } gamma ? $"At γ = {Wording.Exact(gamma)}" : "With no discount factor",
                (group.First().Truth?.Effect is { } truth ? $"The true effect is {Wording.Number(truth)}. " : "")
                    + $"Each point is from {Wording.Count(group.First().Replications, "sample")}, and a failed estimate counts as a miss."
            )
            {
                Owner = group.Key.Variant,
                Figures =
                [
                    Plot(
                        "coverage",
                        "How often the interval holds the truth",
                        "Coverage",
                        row => row.Coverage,
                        new(level, Wording.Exact(level))
                    ),
                    Plot("width", "How wide the interval is", "Median width", row => row.MedianWidth, new(0)),
                ],
            };
        }

        return Html(
            $"Coverage in the {model} model",
            command,
            rows.GroupBy(row => (row.Variant, row.Gamma)).Select(Of),
            CoverageTable.Tables(rows, OutputFormat.Table)
        );
    }

    private static string Html(
        string title,
        string command,
        IEnumerable<Section> figures,
        IEnumerable<ResultTable> results
    )
    {
        static Cell Of(object? value) =>
            value switch
            {
                string text => new(text),
                long count => Cell.Count(count),
                _ => Cell.Number(value as double?),
            };
        Table[] tables =
        [
            .. results.Select(table => new Table(
                "",
                [.. table.Columns.Select(name => name.Replace('_', ' '))],
                [.. table.Rows.Select(row => Array.ConvertAll(row, Of))]
            )
            {
                Kind = "results",
            }),
        ];
        return PageWriter.Html(
            new(
                title,
                "From a simulation: no unit is a real person",
                [],
                [
                    .. figures,
                    new("All results") { Tables = tables },
                    EstimateReport.About([
                        [new("Command"), Cell.Code(command)],
                    ]),
                ]
            )
        );
    }

    private static Section Panels(
        string title,
        string setting,
        IEnumerable<Truth> truths,
        Func<Truth, string> series,
        string axis,
        Func<Truth, double> place
    )
    {
        Figure Panel(string kind, string heading, string what, Func<Truth, double?> value) =>
            Lines(
                kind,
                heading,
                what,
                axis,
                truths.Select(truth => (series(truth), place(truth), place(truth), value(truth)))
            );
        return new(
            title,
            $"{setting} The first two plots are what a unit gains when the cutoff falls by 1, and the effect is their ratio."
        )
        {
            Figures =
            [
                Panel("outcome", "Outcome gained", "Discounted outcome", truth => truth.OutcomePerCutoffUnit),
                Panel("treatments", "Treatments added", "Discounted treatments", truth =>
                    truth.TreatmentsPerCutoffUnit
                ),
                Panel("effect", "The effect", "Outcome per treatment added", truth => truth.Effect),
            ],
        };
    }

    /// <summary>A line for each series, through points that are drawn at Place and tabulated at X.</summary>
    private static Figure Lines(
        string kind,
        string title,
        string what,
        string axis,
        IEnumerable<(string Series, double Place, double X, double? Value)> all
    )
    {
        (string Series, double Place, double X, double? Value)[] points =
        [
            .. all.Where(point => point.Value is not null),
        ];
        IEnumerable<Series> series = points
            .GroupBy(point => point.Series)
            .SelectMany(
                (group, i) =>
                {
                    Mark[] marks =
                    [
                        .. group
                            .OrderBy(point => point.Place)
                            .Select(point => new Mark(point.Place, point.Value.GetValueOrDefault())),
                    ];
                    Ink ink = Ink.Several[i % Ink.Several.Count];
                    return new Series[]
                    {
                        new(i % 2 == 0 ? Shape.Line : Shape.Dashes, ink, marks, group.Key),
                        new(i % 2 == 0 ? Shape.Dots : Shape.Rings, ink, marks),
                    };
                }
            );
        string At((string Series, double Place, double X, double? Value) point) =>
            $"{Words.Short(point.Value.GetValueOrDefault())} ({point.Series}, at {Wording.Number(point.X)})";
        return new(
            kind,
            title,
            points.Length == 0 ? "These settings give nothing to plot."
                : points.Length == 1 ? $"It is {At(points[0])}."
                : $"It runs from {At(points.MinBy(point => point.Value))} to {At(points.MaxBy(point => point.Value))}.",
            new(axis, what, [.. series]),
            new(
                "",
                ["Series", axis, what],
                [.. points.Select(point => new[] { new(point.Series), Cell.Number(point.X), Cell.Number(point.Value) })]
            )
        );
    }
}
