using DynRd.Statistics.Bandwidths;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Records;

/// <summary>
/// Measures the jump at the cutoff in the share of outcomes that are seen. It has a window, a kernel and a discount of
/// its own, so that it is a fact about the panel and not about one estimate.
/// </summary>
internal static class AttendanceTest
{
    /// <summary>Visits answer to treatment within a few periods, and a longer view would only dilute that.</summary>
    private const double Discount = 0.8;

    /// <summary>The bandwidth is this many times Silverman's, which is about what the automatic rules pick.</summary>
    private const double Widening = 2;

    private const int Own = 0;
    private const int Ahead = 1;

    /// <param name="source">Whole trajectories, from which no row has been dropped.</param>
    /// <param name="outcomes">Their summary.</param>
    public static Attendance Run(IPanelSource source, OutcomeSummary outcomes)
    {
        var attendance = new Attendance(outcomes.Periods, outcomes.Seen, outcomes.UnitsWithGaps);
        try
        {
            Fit fit = FitShares(source);
            return attendance with { Own = JumpIn(fit, Own), Ahead = JumpIn(fit, Ahead) };
        }
        catch (FitException)
        {
            // Too few rows lie near the cutoff to tell, and the estimate will have its own word on that.
            return attendance;
        }
    }

    private static Fit FitShares(IPanelSource source)
    {
        var sample = Sample.OfReadings(source, discount: 1);
        DistanceSummary rows = sample.AllRows;
        rows.RequireBothSides();
        double least = Widening * rows.DistanceHolding(BandwidthFloor.DistinctValues);
        double bandwidth = Math.Max(Widening * rows.Silverman(source.Shape.Units), least);
        double[] horizons = Discounts.Horizons(Discount, source.Shape.Periods);
        var design = new Design(sample, Kernel.Triangular, Vcov.Cr3)
        {
            UsesCovariates = false,
            Responses = new Responses(2, (block, window) => FillShares(block, window, horizons)),
        };
        return new Fit(design.At(bandwidth));
    }

    private static void FillShares(PanelBlock block, KernelWindow window, double[] horizons)
    {
        Span<double> own = window.Rows.Response(Own);
        Span<double> ahead = window.Rows.Response(Ahead);
        ReadOnlySpan<WindowRow> rows = window.RowsWithUnits(block);
        PeriodsAhead.CountSeen(block, rows, Discount, into: ahead);
        foreach (WindowRow row in rows)
        {
            own[row.Place] = block.IsObserved(row.Row) ? 1 : 0;
            ahead[row.Place] /= horizons[^PeriodsAhead.Count(block, row)];
        }
    }

    private static SeenJump? JumpIn(Fit fit, int response)
    {
        // A share is at most 1, so less than this is rounding.
        const double Negligible = 1e-9;
        Solution solution = fit.Solution;
        double jump = fit.Coefficient(response);
        double error = fit.StdError(response);
        if (Math.Abs(jump) < Negligible && error < Negligible)
            return null;
        double untreated = solution.Intercept(response);
        double treated = untreated + jump;
        return new SeenJump(Math.Clamp(untreated, 0, 1), Math.Clamp(treated, 0, 1), jump / Math.Max(error, Negligible));
    }
}
