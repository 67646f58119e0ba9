namespace DynRd.Pipeline.Reporting.Plots;

/// <summary>The stretch of numbers that an axis shows.</summary>
internal readonly record struct AxisRange(double Low, double High)
{
    /// <summary>A difference below this share of the numbers around it is taken for rounding error.</summary>
    public const double RoundingError = 1e-9;

    // The room left at each end, as a share of the spread.
    private const double PlaceMargin = 0.05;
    private const double ValueMargin = 0.08;

    public double Length => High - Low;

    public static AxisRange OfPlaces(Chart chart)
    {
        const double HalfRow = 0.5;
        if (chart.Rows is { } rows)
            return new AxisRange(-HalfRow, rows.Count - HalfRow);

        double[] places =
        [
            .. Points(chart).Select(point => point.Place),
            .. Bars(chart).SelectMany(bar => new[] { bar.Low, bar.High }),
            .. chart.PlaceGuides.Select(guide => guide.At),
        ];
        return Around(places, PlaceMargin);
    }

    public static AxisRange OfValues(Chart chart)
    {
        double[] values =
        [
            .. Points(chart).SelectMany(point => new[] { point.Value, point.Low, point.High }),
            .. Bars(chart).Select(bar => bar.Value),
            .. chart.ValueGuides.Select(guide => guide.At),
        ];
        AxisRange range = Around(values, ValueMargin);
        return Bars(chart).Any() ? range with { Low = 0 } : range;
    }

    private static IEnumerable<Mark> Bars(Chart chart) =>
        chart.Series.Where(series => series.Shape == Shape.Bars).SelectMany(series => series.Marks);

    private static IEnumerable<Mark> Points(Chart chart) =>
        chart.Series.Where(series => series.Shape != Shape.Bars).SelectMany(series => series.Marks);

    private static AxisRange Around(double[] numbers, double margin)
    {
        double[] finite = [.. numbers.Where(double.IsFinite).DefaultIfEmpty(0)];
        double low = finite.Min();
        double high = finite.Max();
        double padding = Padding(low, high, margin);
        return new AxisRange(low - padding, high + padding);
    }

    private static double Padding(double low, double high, double margin)
    {
        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        if (high - low > RoundingError * size)
            return margin * (high - low);

        // The numbers are all the same, and are drawn with a tenth of their size on each side.
        return size > 0 ? size / 10 : 1;
    }
}
