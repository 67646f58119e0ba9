using DynRd.Statistics.Estimation;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Diagnostics;

/// <summary>Looks for a jump in Γ of the outcome at each side's median, using that side's rows only.</summary>
internal static class PlaceboCheck
{
    public static Verdict Run(Design design)
    {
        var jumps = new List<(int Side, double Z)>();
        for (int side = 0; side < 2; side++)
        {
            if (JumpAtMedian(design, side) is { } z)
                jumps.Add((side, z));
        }

        if (jumps.Count == 0)
        {
            throw new FitException(
                "Neither side has enough distinct values and varying outcomes around its median for a false cutoff."
            );
        }

        (int worst, double largest) = jumps.MaxBy(jump => Math.Abs(jump.Z));
        return new(
            largest,
            Verdict.Adjust(Intervals.PValue(largest, 1) ?? 1, jumps.Count),
            $"Of {Wording.Count(jumps.Count, "false cutoff")}, the one at the {(worst == 0 ? "untreated" : "treated")} side's median has the "
                + $"larger jump in outcomes, {Wording.Number(largest, 2)} standard errors.",
            "Outcomes are not smooth away from the cutoff either: look for other rules on the same variable, or use a narrower --bandwidth."
        );
    }

    private static double? JumpAtMedian(Design design, int side)
    {
        double median = design.Sample.Surveys.Medians[side],
            centre = side == 0 ? -median : median;
        if (median == 0)
            return null;
        PanelView moved = PanelView.WithDistances(design.Sample.Source, (_, distances) =>
        {
            foreach (ref double x in distances)
                x = Distances.Side(x) == side ? x - centre : Distances.Ineligible;
        });

        try
        {
            var fit = new Fit(
                design.At(Math.Min(design.Above, median)) with
                {
                    Sample = design.Sample with { Source = moved },
                    Responses = Responses.Of(block => block.FutureOutcome),
                }
            );
            double error = Math.Sqrt(fit.Variances[0]);
            return fit.Solution.IsZero(error, 0) ? null : fit.Coefficient(0) / error;
        }
        catch (FitException)
        {
            // The verdict counts only the false cutoffs that could be tried.
            return null;
        }
    }
}
