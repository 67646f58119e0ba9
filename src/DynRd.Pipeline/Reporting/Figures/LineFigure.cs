using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Figures;

/// <summary>A point on the line called <paramref name="Series"/>. One with no value is left out.</summary>
internal sealed record LinePoint(string Series, double X, double? Value)
{
    /// <summary>Where it is drawn along the bottom axis, if not at <see cref="X"/>.</summary>
    public double Place { get; init; } = X;
}

/// <summary>A plot with a line for each series, as the pages of simulations have.</summary>
/// <param name="Kind">A stable name, for programs.</param>
/// <param name="Title">Its heading.</param>
/// <param name="ValueTitle">What the lines measure.</param>
internal sealed record LineFigure(string Kind, string Title, string ValueTitle)
{
    public Figure Draw(string axisTitle, IEnumerable<LinePoint> all)
    {
        static PageCell[] Row(LinePoint point) =>
            [new PageCell(point.Series), PageCell.Number(point.X), PageCell.Number(point.Value)];

        LinePoint[] points = [.. all.Where(point => point.Value is not null)];
        Series[] series = [.. points.GroupBy(point => point.Series).SelectMany(LineWithDots)];
        var numbers = new Table(["Series", axisTitle, ValueTitle], [.. points.Select(Row)]);
        return new Figure(Kind, Title, Caption(points), new Chart(axisTitle, ValueTitle, series), numbers);
    }

    /// <summary>Every other line is dashed and ringed, so that colour is not all that tells neighbours apart.</summary>
    private static Series[] LineWithDots(IGrouping<string, LinePoint> line, int index)
    {
        static Mark MarkOf(LinePoint point) => new(point.Place, point.Value.GetValueOrDefault());

        Mark[] marks = [.. line.OrderBy(point => point.Place).Select(MarkOf)];
        var ink = Ink.OfSeries(index);
        return index % 2 == 0
            ? [new Series(Shape.Line, ink, marks, line.Key), new Series(Shape.Dots, ink, marks)]
            : [new Series(Shape.Dashes, ink, marks, line.Key), new Series(Shape.Rings, ink, marks)];
    }

    private static string Caption(LinePoint[] points)
    {
        if (points.Length == 0)
            return "These settings give nothing to plot.";
        if (points.Length == 1)
            return $"It is {Described(points[0])}.";

        LinePoint lowest = points.OrderBy(point => point.Value).First();
        LinePoint highest = points.OrderByDescending(point => point.Value).First();
        return $"It runs from {Described(lowest)} to {Described(highest)}.";
    }

    private static string Described(LinePoint point) =>
        $"{EstimateText.Rounded(point.Value.GetValueOrDefault())} ({point.Series}, at {Wording.Number(point.X)})";
}
