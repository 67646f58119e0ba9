using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Figures;

/// <summary>
/// The histogram of readings around the cutoff. Its heights are relative and rounded, because from a true density and
/// the total a reader could work out the count in a bar that is left out.
/// </summary>
internal static class DensityFigure
{
    private const int HeightDecimals = 2;

    public static Figure Of(ReportSubject subject)
    {
        IReadOnlyList<DensityBin> all = subject.PlotData.Density;
        DensityBin[] filled = [.. all.Where(bin => bin.Units > 0)];
        DensityBin[] shown = [.. filled.Where(bin => subject.Gate.Shows(bin.Units, "small bars of the density plot"))];

        var axis = new RunningAxis(subject);
        double tallest = shown.Select(bin => bin.Density).DefaultIfEmpty().Max();
        Mark[] Bars(IEnumerable<DensityBin> bins) => [.. bins.Select(bin => Bar(bin, axis, tallest))];

        // The two middle bars meet near the cutoff but not always on it, so the first half is the untreated side.
        int half = all.Count / 2;
        Mark[] untreated = Bars(all.Take(half).Where(shown.Contains));
        Mark[] treated = Bars(all.Skip(half).Where(shown.Contains));
        Series[] sides =
        [
            new Series(Shape.Bars, Ink.Orange, untreated, axis.UntreatedSide),
            new Series(Shape.Bars, Ink.Blue, treated, axis.TreatedSide),
        ];
        var chart = new Chart(axis.Title, "Density, relative to the tallest bar", sides)
        {
            PlaceGuides = [axis.CutoffGuide],
            ValueGuides = [Guide.Zero],
        };

        string caption = Caption(subject) + (shown.Length < filled.Length ? RunningAxis.BinsLeftOut : "");
        return new Figure("density", "Readings around the cutoff", caption, chart, Numbers(Bars(shown), axis));
    }

    private static Mark Bar(DensityBin bin, RunningAxis axis, double tallest)
    {
        double middle = axis.Place((bin.From + bin.To) / 2);
        double height = Math.Round(bin.Density / tallest, HeightDecimals);
        double oneEdge = axis.Place(bin.From);
        double otherEdge = axis.Place(bin.To);
        return new Mark(middle, height, Low: Math.Min(oneEdge, otherEdge), High: Math.Max(oneEdge, otherEdge));
    }

    private static string Caption(ReportSubject subject)
    {
        bool IsOwnDensityCheck(Diagnostic check) => check.Name == "density" && check.Gamma == subject.Plotted.Gamma;

        string finding = subject.Result.Diagnostics.FirstOrDefault(IsOwnDensityCheck)?.Status switch
        {
            DiagnosticStatus.Pass => "The check finds no such step.",
            DiagnosticStatus.Warn or DiagnosticStatus.Fail => "The check finds such a step.",
            _ => "The check for one could not run.",
        };
        return $"A step at the cutoff would suggest that readings are steered to one side. {finding}";
    }

    private static Table Numbers(Mark[] bars, RunningAxis axis)
    {
        PageCell[] Row(Mark bar) => [axis.PlaceCell(bar.Low), axis.PlaceCell(bar.High), PageCell.Number(bar.Value)];

        return new Table(["From", "To", "Relative density"], [.. bars.OrderBy(bar => bar.Place).Select(Row)]);
    }
}
