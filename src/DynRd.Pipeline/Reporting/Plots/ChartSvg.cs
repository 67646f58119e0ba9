using DynRd.Statistics;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace DynRd.Pipeline.Reporting.Plots;

/// <summary>Draws a chart with OxyPlot.</summary>
internal sealed class ChartSvg
{
    private const double Width = 400,
        PlotHeight = 215,
        RowHeight = 36,
        FontSize = 12.5;
    private const int LongestLabel = 24;

    private static readonly OxyColor Text = OxyColor.Parse("#55616e"),
        Grid = OxyColor.Parse("#e6ebf0"),
        Frame = OxyColor.Parse("#97a2ad");

    private readonly Chart chart;
    private readonly PlotModel model;
    private readonly (double Low, double High) places,
        values;

    private ChartSvg(Chart chart)
    {
        this.chart = chart;
        Mark[] bars = [.. chart.Series.Where(series => series.Shape == Shape.Bars).SelectMany(series => series.Marks)];
        Mark[] marks = [.. chart.Series.Where(series => series.Shape != Shape.Bars).SelectMany(series => series.Marks)];
        places = chart.Rows is { } rows
            ? (-0.5, rows.Count - 0.5)
            : Range(
                [
                    .. marks.Select(m => m.Place),
                    .. bars.SelectMany(m => new[] { m.Low, m.High }),
                    .. chart.PlaceGuides.Select(g => g.At),
                ],
                0.05
            );
        values = Range(
            [
                .. marks.SelectMany(m => new[] { m.Value, m.Low, m.High }),
                .. bars.Select(m => m.Value),
                .. chart.ValueGuides.Select(g => g.At),
            ],
            0.08
        );
        if (bars.Length > 0)
            values.Low = 0;

        bool labelsOnTop = (InRows ? chart.ValueGuides : chart.PlaceGuides).Any(guide => guide.Label is not null);
        int labelAtRight = InRows
            ? 0
            : chart.ValueGuides.Select(guide => guide.Label?.Length ?? 0).DefaultIfEmpty().Max();
        model = new()
        {
            DefaultFontSize = FontSize,
            TextColor = Text,
            PlotAreaBorderThickness = new(0),
            Padding = new(0, labelsOnTop ? 20 : 6, 8 + 6.5 * labelAtRight, 2),
        };
    }

    private bool InRows => chart.Rows is not null;

    /// <summary>An svg element that scales to its container, and is safe to put in a page whatever the labels hold.</summary>
    public static string Draw(Chart chart) => new ChartSvg(chart).Draw();

    private static (double Low, double High) Range(double[] numbers, double margin)
    {
        double[] finite = Array.FindAll(numbers, double.IsFinite);
        (double low, double high) = finite.Length == 0 ? (0, 0) : (finite.Min(), finite.Max());

        // A spread that is only rounding error is drawn as none.
        double size = Math.Max(Math.Abs(low), Math.Abs(high)),
            pad = high - low > 1e-9 * size ? margin * (high - low)
            : size > 0 ? size / 10
            : 1;
        return (low - pad, high + pad);
    }

    // OxyPlot reads ^{…} and _{…} as raised and lowered text, and XML cannot hold control characters or half a surrogate pair.
    private static string Plain(string label)
    {
        string[] letters =
        [
            .. Hosting
                .Escape.Terminal(label)
                .EnumerateRunes()
                .Select(rune => rune.Value is 0xFFFE or 0xFFFF ? "\uFFFD" : rune.ToString()),
        ];
        return (
            letters.Length > LongestLabel ? string.Concat(letters[..(LongestLabel - 1)]) + "…" : string.Concat(letters)
        )
            .Replace("^{", "^\u2060{", StringComparison.Ordinal)
            .Replace("_{", "_\u2060{", StringComparison.Ordinal);
    }

    private string Draw()
    {
        IReadOnlyList<Guide>? ticks = chart.Rows is { } rows
            ? [.. rows.Select((label, row) => new Guide(row, label))]
            : chart.Ticks;
        model.Axes.Add(Axis(places, isValue: false, ticks));
        model.Axes.Add(Axis(values, isValue: true, null));
        foreach (Guide guide in chart.ValueGuides)
            AddGuide(guide, At(places.Low, guide.At), At(places.High, guide.At), upright: InRows);
        foreach (Guide guide in chart.PlaceGuides)
            AddGuide(guide, At(guide.At, values.High), At(guide.At, values.Low), upright: true);
        foreach (Series series in chart.Series)
            Add(series);
        return SvgCanvas.Render(model, Width, InRows ? 48 + RowHeight * chart.Rows!.Count : PlotHeight);
    }

    private DataPoint At(double place, double value) => InRows ? new(value, place) : new(place, value);

    private TickedAxis Axis((double Low, double High) range, bool isValue, IReadOnlyList<Guide>? ticks)
    {
        bool isBottom = isValue == InRows,
            isRows = InRows && !isValue;
        return new(ticks?.Select(tick => tick.At).ToArray())
        {
            Position = isBottom ? AxisPosition.Bottom : AxisPosition.Left,
            Minimum = range.Low,
            Maximum = range.High,
            StartPosition = isRows ? 1 : 0,
            EndPosition = isRows ? 0 : 1,
            IntervalLength = isBottom ? 48 : 30,
            TickStyle = isBottom ? TickStyle.Outside : TickStyle.None,
            MajorTickSize = 4,
            MinorTickSize = 0,
            TicklineColor = Frame,
            AxislineColor = Frame,
            AxislineStyle = isBottom ? LineStyle.Solid : LineStyle.None,
            MajorGridlineStyle = isValue ? LineStyle.Solid : LineStyle.None,
            MajorGridlineColor = Grid,
            LabelFormatter = at =>
                ticks is null
                    ? Wording.Number(
                        Math.Abs(at) < 1e-9 * (range.High - range.Low) ? 0 : at,
                        Math.Abs(at) >= 1e4 && range.High - range.Low > 20 ? 4 : 8
                    )
                    : Plain(ticks.MinBy(tick => Math.Abs(tick.At - at))?.Label ?? ""),
        };
    }

    private void AddGuide(Guide guide, DataPoint from, DataPoint to, bool upright)
    {
        AddLine([from, to], guide.Label is null ? Frame : Text, 1, dashed: guide.Label is not null);
        if (guide.Label is null)
            return;
        model.Annotations.Add(
            new TextAnnotation
            {
                Text = Plain(guide.Label),
                TextPosition = upright ? from : to,
                TextHorizontalAlignment = upright ? HorizontalAlignment.Center : HorizontalAlignment.Left,
                TextVerticalAlignment = upright ? VerticalAlignment.Bottom : VerticalAlignment.Middle,
                Padding = new(0),

                // OxyPlot turns an offset round with its axis, and rows run downwards.
                Offset = upright ? new(0, InRows ? 5 : -5) : new(5, 0),
                StrokeThickness = 0,
            }
        );
    }

    private void Add(Series series)
    {
        var ink = OxyColor.Parse(series.Ink.Hex);
        if (series.Shape is Shape.Line or Shape.Dashes)
        {
            AddLine(
                [.. series.Marks.Select(mark => At(mark.Place, mark.Value))],
                ink,
                series.Ink == Ink.Black ? 3 : 2,
                series.Shape == Shape.Dashes
            );
        }
        else if (series.Shape == Shape.Bars)
        {
            var bars = new RectangleBarSeries
            {
                FillColor = OxyColor.FromAColor(200, ink),
                StrokeColor = OxyColors.White,
                StrokeThickness = 1,
            };
            foreach (Mark mark in series.Marks)
                bars.Items.Add(new(mark.Low, 0, mark.High, mark.Value));
            model.Series.Add(bars);
        }
        else
        {
            AddDots(series, ink);
        }
    }

    private void AddDots(Series series, OxyColor ink)
    {
        bool crowded = series.Marks.Count > 24;
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize =
                InRows ? 5
                : crowded ? 2
                : 3.3,
            MarkerFill = series.Shape == Shape.Rings ? OxyColors.White : ink,
            MarkerStroke = ink,
            MarkerStrokeThickness = 1.5,
        };
        foreach (Mark mark in series.Marks)
        {
            (double From, double To)[] parts =
                double.IsNaN(mark.Low) ? []
                : mark.Low > mark.High ? [(values.Low, mark.High), (mark.Low, values.High)]
                : [(Math.Max(mark.Low, values.Low), Math.Min(mark.High, values.High))];
            foreach ((double from, double to) in parts)
            {
                AddLine(
                    [At(mark.Place, from), At(mark.Place, to)],
                    ink,
                    InRows ? 3
                        : crowded ? 1
                        : 1.6,
                    dashed: !double.IsFinite(mark.High) || parts.Length > 1
                );
            }
            DataPoint point = At(mark.Place, mark.Value);
            dots.Points.Add(new(point.X, point.Y));
        }

        model.Series.Add(dots);
    }

    private void AddLine(DataPoint[] points, OxyColor ink, double thickness, bool dashed)
    {
        var line = new LineSeries
        {
            Color = ink,
            StrokeThickness = thickness,
            Dashes = dashed ? [4, 3] : null,
            MinimumSegmentLength = 0,
        };
        line.Points.AddRange(points);
        model.Series.Add(line);
    }

    /// <summary>An axis whose ticks are the given ones, if any are given.</summary>
    private sealed class TickedAxis(double[]? ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            base.GetTickValues(out majorLabelValues, out majorTickValues, out _);
            (majorLabelValues, majorTickValues, minorTickValues) = (
                ticks ?? majorLabelValues,
                ticks ?? majorTickValues,
                []
            );
        }
    }
}
