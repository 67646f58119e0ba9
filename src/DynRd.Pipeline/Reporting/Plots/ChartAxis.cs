using DynRd.Statistics;
using OxyPlot;
using OxyPlot.Axes;

namespace DynRd.Pipeline.Reporting.Plots;

/// <summary>An axis in the report's style. It has the given ticks, or else those that OxyPlot chooses.</summary>
internal sealed class ChartAxis : LinearAxis
{
    // In pixels.
    private const double TickLength = 4;
    private const double SpacingAlongBottom = 48;
    private const double SpacingUpSide = 30;

    private readonly AxisRange range;
    private readonly IReadOnlyList<Tick>? ticks;

    private ChartAxis(AxisRange range, bool isAtBottom, IReadOnlyList<Tick>? ticks)
    {
        this.range = range;
        this.ticks = ticks;
        Minimum = range.Low;
        Maximum = range.High;
        Position = isAtBottom ? AxisPosition.Bottom : AxisPosition.Left;
        IntervalLength = isAtBottom ? SpacingAlongBottom : SpacingUpSide;
        TickStyle = isAtBottom ? TickStyle.Outside : TickStyle.None;
        AxislineStyle = isAtBottom ? LineStyle.Solid : LineStyle.None;
        MajorTickSize = TickLength;
        MinorTickSize = 0;
        TicklineColor = ChartColours.Frame;
        AxislineColor = ChartColours.Frame;
        MajorGridlineColor = ChartColours.Grid;
        LabelFormatter = Label;
    }

    public static ChartAxis OfPlaces(Chart chart, AxisRange range)
    {
        if (chart.Rows is not { } rows)
            return new ChartAxis(range, isAtBottom: true, chart.Ticks);

        // Rows run from the top down.
        Tick[] labels = [.. rows.Select((label, row) => new Tick(row, label))];
        return new ChartAxis(range, isAtBottom: false, labels) { StartPosition = 1, EndPosition = 0 };
    }

    public static ChartAxis OfValues(Chart chart, AxisRange range) =>
        new(range, isAtBottom: chart.Rows is not null, ticks: null) { MajorGridlineStyle = LineStyle.Solid };

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        base.GetTickValues(out majorLabelValues, out majorTickValues, out _);
        minorTickValues = [];
        if (ticks is null)
            return;
        majorTickValues = [.. ticks.Select(tick => tick.At)];
        majorLabelValues = majorTickValues;
    }

    private string Label(double at)
    {
        if (ticks is null)
            return NumberLabel(at);
        Tick? nearest = ticks.MinBy(tick => Math.Abs(tick.At - at));
        return SvgLabel.Of(nearest?.Label ?? "");
    }

    /// <summary>Large numbers that are far apart read as "12,500". Others keep the digits that part them.</summary>
    private string NumberLabel(double at)
    {
        const double Large = 10_000;
        const double RangeOfWholeTicks = 20;
        const int FewDigits = 4;
        const int ManyDigits = 8;

        bool isZero = Math.Abs(at) < AxisRange.RoundingError * range.Length;
        bool isLargeAndWhole = Math.Abs(at) >= Large && range.Length > RangeOfWholeTicks;
        return Wording.Number(isZero ? 0 : at, isLargeAndWhole ? FewDigits : ManyDigits);
    }
}
