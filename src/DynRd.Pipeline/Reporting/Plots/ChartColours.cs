using OxyPlot;

namespace DynRd.Pipeline.Reporting.Plots;

/// <summary>The greys of everything in a chart but its data.</summary>
internal static class ChartColours
{
    public static OxyColor Text { get; } = OxyColor.Parse("#55616e");

    public static OxyColor Frame { get; } = OxyColor.Parse("#97a2ad");

    public static OxyColor Grid { get; } = OxyColor.Parse("#e6ebf0");
}
