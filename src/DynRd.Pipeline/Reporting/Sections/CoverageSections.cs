using DynRd.Pipeline.Reporting.Figures;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Pipeline.Simulation.Coverage;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Sections;

/// <summary>The coverage and width of intervals against the sample size, in a section for each variant and γ.</summary>
internal sealed class CoverageSections(IReadOnlyList<CoverageRow> rows, IReadOnlyList<Variant> variants)
{
    private const int MostTicks = 6;

    private static readonly LineFigure CoveragePanel = new(
        "coverage",
        "How often the interval holds the truth",
        "Coverage"
    );
    private static readonly LineFigure WidthPanel = new("width", "How wide the interval is", "Median width");

    /// <summary>Sample sizes usually grow by a factor, so each is drawn at its index here, evenly spaced.</summary>
    private readonly int[] sizes = [.. rows.Select(row => row.Units).Distinct().Order()];

    public IEnumerable<Section> Build() =>
        rows.GroupBy(row => (row.Variant, row.Gamma)).Select(alike => SectionOf([.. alike]));

    private Section SectionOf(CoverageRow[] alike)
    {
        CoverageRow first = alike[0];
        double level = variants.First(variant => variant.Name == first.Variant).Options.Level;
        string title = first.Gamma is { } gamma ? $"At γ = {Wording.Exact(gamma)}" : "With no discount factor";
        return new Section(title, Introduction(first))
        {
            EstimateName = first.Variant,
            Figures =
            [
                Draw(CoveragePanel, alike, row => row.Coverage, new Guide(level, Wording.Exact(level))),
                Draw(WidthPanel, alike, row => row.MedianWidth, Guide.Zero),
            ],
        };
    }

    private static string Introduction(CoverageRow row)
    {
        string truth = row.Truth?.Effect is { } effect ? $"The true effect is {Wording.Number(effect)}. " : "";
        string samples = Wording.Count(row.Replications, "sample");
        return $"{truth}Each point is from {samples}, and a failed estimate counts as a miss.";
    }

    private Figure Draw(LineFigure panel, CoverageRow[] alike, Func<CoverageRow, double?> value, Guide guide)
    {
        Figure figure = panel.Draw("Units", alike.Select(row => Point(row, value(row))));
        return figure with { Chart = figure.Chart with { Ticks = Ticks(), ValueGuides = [guide] } };
    }

    private LinePoint Point(CoverageRow row, double? value)
    {
        string series = $"{EstimateText.MethodName(row.Method)}, {row.Interval.Name()}";
        return new LinePoint(series, row.Units, value) { Place = Array.IndexOf(sizes, row.Units) };
    }

    private List<Tick> Ticks()
    {
        int step = (int)Math.Ceiling((double)sizes.Length / MostTicks);
        var ticks = new List<Tick>();
        for (int index = 0; index < sizes.Length; index += step)
            ticks.Add(new Tick(index, Wording.Count(sizes[index])));
        return ticks;
    }
}
