using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Pipeline.Reporting.Privacy;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting;

/// <summary>The plots along the running variable, on the user's own scale and in its own direction.</summary>
internal sealed class CutoffFigures(ReportedEstimate reported, Exhibits exhibits, SmallCounts gate)
{
    private readonly Estimate lead = exhibits.Lead;
    private readonly double cutoff = reported.Options.Cutoff ?? 0,
        direction = reported.Options.Rule is Rule.Ge or Rule.Gt ? 1 : -1;

    private string Axis =>
        reported.Options.CutoffColumn is { } column ? $"{reported.Running} minus {column}" : reported.Running;

    private Guide[] Cutoff =>
        [new(cutoff, reported.Options.Cutoff is null ? "cutoff" : $"cutoff {Wording.Number(cutoff, 8)}")];

    private string Treated => reported.Options.Treatment is null ? "Treated" : "Eligible";

    private string Untreated => reported.Options.Treatment is null ? "Not treated" : "Not eligible";

    public Figure Outcome() =>
        Jump(
            "outcome",
            "Jump in the outcome",
            lead.Gamma is null ? reported.Outcome : $"discounted total of {reported.Outcome}",
            lead.OutcomeJump,
            exhibits.OutcomeLines,
            bin => bin.Outcome
        );

    public Figure Treatment() =>
        Jump(
            "treatment",
            "Jump in treatment",
            lead.Gamma is null ? "treatment received" : "discounted total of treatments",
            lead.TreatmentJump,
            exhibits.TreatmentLines,
            bin => bin.Treatment
        );

    /// <summary>Heights are relative and rounded: with a true density, the total would give the count in any bar that is left out.</summary>
    public Figure Density()
    {
        DensityBin[] bins =
        [
            .. exhibits.Density.Where(bin => bin.Units > 0 && gate.Shows(bin.Units, "small bars of the density plot")),
        ];
        double tallest = bins.Select(bin => bin.Density).DefaultIfEmpty().Max();
        Mark Bar(DensityBin bin) =>
            new(
                Place((bin.From + bin.To) / 2),
                Math.Round(bin.Density / tallest, 2),
                Math.Min(Place(bin.From), Place(bin.To)),
                Math.Max(Place(bin.From), Place(bin.To))
            );

        // The two middle bars meet near the cutoff but not always on it, so sides go by position.
        HashSet<DensityBin> untreated = [.. exhibits.Density.Take(exhibits.Density.Count / 2)];
        string found = reported
            .Result.Diagnostics.FirstOrDefault(check => check.Name == "density" && check.Gamma == lead.Gamma)
            ?.Status switch
        {
            DiagnosticStatus.Pass => "The check finds no such step.",
            DiagnosticStatus.Warn or DiagnosticStatus.Fail => "The check finds such a step.",
            _ => "The check for one could not run.",
        };
        return new(
            "density",
            "Readings around the cutoff",
            $"A step at the cutoff would suggest that readings are steered to one side. "
                + $"{found}{LeftOut(exhibits.Density.Count(bin => bin.Units > 0) > bins.Length)}",
            new(
                Axis,
                "Density, relative to the tallest bar",
                [
                    new(Shape.Bars, Ink.Orange, [.. bins.Where(untreated.Contains).Select(Bar)], Untreated),
                    new(Shape.Bars, Ink.Blue, [.. bins.Where(bin => !untreated.Contains(bin)).Select(Bar)], Treated),
                ]
            )
            {
                PlaceGuides = Cutoff,
                ValueGuides = [new(0)],
            },
            new(
                "",
                ["From", "To", "Relative density"],
                [
                    .. bins.Select(Bar)
                        .OrderBy(bar => bar.Place)
                        .Select(bar => new[] { Along(bar.Low), Along(bar.High), Cell.Number(bar.Value) }),
                ]
            )
        );
    }

    private static string LeftOut(bool any) => any ? " Bins with too few units are left out." : "";

    private Figure Jump(
        string kind,
        string title,
        string what,
        double jump,
        FittedLines lines,
        Func<JumpBin, double> mean
    )
    {
        JumpBin[] bins = [.. exhibits.Bins.Where(bin => gate.Shows(bin.Units, "small bins of the jump plots"))];
        Series[] Side(bool treated)
        {
            // An untreated reading on the cutoff has a distance of −0.
            JumpBin[] side = Array.FindAll(bins, bin => double.IsNegative(bin.Distance) != treated);
            double reach = Math.Min(
                lead.Bandwidth,
                side.Length < 2
                    ? double.PositiveInfinity
                    : side.Max(bin => Math.Abs(bin.Distance)) + lead.Bandwidth / 20
            );
            (double level, double slope, double end, Ink ink) = treated
                ? (lines.TreatedLevel, lines.TreatedSlope, reach, Ink.Blue)
                : (lines.UntreatedLevel, lines.UntreatedSlope, -reach, Ink.Orange);
            return
            [
                new(Shape.Line, ink, [new(cutoff, level), new(Place(end), level + slope * end)]),
                new(
                    treated ? Shape.Dots : Shape.Rings,
                    ink,
                    [.. side.Select(bin => new Mark(Place(bin.Distance), mean(bin)))],
                    treated ? Treated : Untreated
                ),
            ];
        }

        var step = new Series(
            Shape.Line,
            Ink.Black,
            [new(cutoff, lines.UntreatedLevel), new(cutoff, lines.TreatedLevel)],
            "The jump"
        );
        string heading = char.ToUpperInvariant(what[0]) + what[1..],
            side = direction > 0 ? "above" : "below";
        return new(
            kind,
            title,
            $"Just {side} the cutoff, {(lead.Gamma is null ? "" : "the ")}{what} is {Words.Short(Math.Abs(jump))} {(jump < 0 ? "lower" : "higher")} "
                + $"than just {(direction > 0 ? "below" : "above")} it.{LeftOut(bins.Length < exhibits.Bins.Count)}",
            new(Axis, lead.Gamma is null && kind == "outcome" ? what : heading, [.. Side(false), .. Side(true), step])
            {
                PlaceGuides = Cutoff,
            },
            new(
                "",
                ["What", Axis, "Value"],
                [
                    [new($"Line, {Untreated.ToLowerInvariant()}"), Along(cutoff), Cell.Number(lines.UntreatedLevel, 6)],
                    [new($"Line, {Treated.ToLowerInvariant()}"), Along(cutoff), Cell.Number(lines.TreatedLevel, 6)],
                    .. bins.OrderBy(bin => Place(bin.Distance))
                        .Select(bin => new[] { new("Bin"), Along(Place(bin.Distance)), Cell.Number(mean(bin), 6) }),
                ]
            )
        );
    }

    private double Place(double distance) => cutoff + direction * distance;

    private Cell Along(double place) => Cell.Number(Math.Abs(place) < 1e-8 * lead.Bandwidth ? 0 : place, 5);
}
