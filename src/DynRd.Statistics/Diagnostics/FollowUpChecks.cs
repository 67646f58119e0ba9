using DynRd.Statistics.Estimation;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;
using static DynRd.Statistics.Message;
using static DynRd.Statistics.Wording;

namespace DynRd.Statistics.Diagnostics;

/// <summary>
/// The checks on how long units stay. Both read one fit, of two discounted counts of the periods ahead.
/// </summary>
/// <param name="design">The estimate's design, on whole trajectories.</param>
internal sealed class FollowUpChecks(Design design)
{
    /// <summary>The response that counts the periods with an observed outcome.</summary>
    private const int Observed = 0;

    /// <summary>The response that counts all periods up to the unit's last.</summary>
    private const int Remaining = 1;

    private Fit Counts => field ??= FitCounts();

    /// <summary>Whether the time that units stay observed jumps at the cutoff.</summary>
    public CheckResult Attrition()
    {
        double jump = Counts.Coefficient(Observed);
        double error = Counts.StdError(Observed);
        if (Counts.Solution.IsZero(error, Observed) && Counts.Solution.IsZero(jump, Observed))
            return new CheckResult { Found = Public("Units near the cutoff all stay observed equally long.") };
        error = CheckResult.PositiveError(jump, error);
        return new CheckResult
        {
            Statistic = jump / error,
            PValue = Intervals.PValue(jump, error),
            Found =
                $"The discounted time that units stay observed jumps by {Public(Number(jump, 3))} periods at the "
                + $"cutoff (standard error {Public(Number(error, 2))}).",
            Remedy = Public(
                "Unobserved outcomes count as zero or are carried, so this jump leaks into the estimate: recover the "
                    + "missing follow-up, or code the outcome so that zero is what leaving is worth."
            ),
        };
    }

    /// <summary>
    /// A row that is followed for the horizon S = Σγˢ has lost the share 1 − (1 − γ)S of an endless future.
    /// </summary>
    public CheckResult Horizon()
    {
        if (design.Sample.Gamma is not { } gamma)
            throw LooksAtNoLaterPeriod();
        if (gamma == 1)
        {
            throw new FitException(
                Public(
                    "Without a discount factor below 1 there is no endless total to compare with: the estimate is for "
                        + "the periods observed."
                )
            );
        }

        double lost = gamma == 0 ? 0 : Math.Clamp(1 - (1 - gamma) * Counts.Solution.MeanOfResponse(Remaining), 0, 1);
        return new CheckResult
        {
            Statistic = lost,
            Found =
                $"On average {Public(Percent(lost))} of the discounted future of a row in the window lies beyond its "
                + $"unit's last period.",
            Remedy = Public(
                "Read the estimate as the effect over the periods observed, or use a smaller gamma or longer follow-up."
            ),
        };
    }

    private static FitException LooksAtNoLaterPeriod() => new(Public("This estimate looks at no later period."));

    private Fit FitCounts()
    {
        if (design.Sample is not { Horizons: { } horizons, Gamma: { } gamma })
            throw LooksAtNoLaterPeriod();
        var counts = new Responses(2, (block, window) => FillCounts(block, window, gamma, horizons));
        return new Fit(design with { Responses = counts });
    }

    private static void FillCounts(PanelBlock block, KernelWindow window, double gamma, double[] horizons)
    {
        Span<double> observedAhead = window.Rows.Response(Observed);
        Span<double> remaining = window.Rows.Response(Remaining);
        double[]? observed = block.Has(PanelColumn.Observed) ? block[PanelColumn.Observed] : null;
        ReadOnlySpan<WindowRow> rows = window.RowsWithUnits(block);

        // Backwards, so that each of a unit's rows adds to the count of the one after it.
        DiscountedSum count = default;
        int uncounted = 0;
        for (int place = rows.Length - 1; place >= 0; place--)
        {
            (_, int row, int unit) = rows[place];
            int last = block.LastRowOf(unit);
            bool startsUnit = place == rows.Length - 1 || rows[place + 1].Unit != unit;
            if (startsUnit)
            {
                count = default;
                uncounted = last;
            }

            for (; uncounted >= row; uncounted--)
                count.Add(observed?[uncounted] ?? 1, block.Period[uncounted], gamma);
            observedAhead[place] = count.Value;
            int periodsLeft = block.Period[last] - block.Period[row] + 1;
            remaining[place] = horizons[^periodsLeft];
        }
    }
}
