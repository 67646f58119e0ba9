using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Figures;

/// <summary>The jump in the outcome at each lag.</summary>
internal static class LagFigure
{
    // The most lags whose labels fit if every one has a tick, and if every fifth has.
    private const int MostLagsTickedSingly = 13;
    private const int MostLagsTickedInFives = 60;

    /// <summary>Null if the estimate has no lags.</summary>
    public static Figure? Of(ReportSubject subject)
    {
        IReadOnlyList<LagJump> lags = subject.Plotted.Lags;
        if (lags.Count == 0)
            return null;

        // The last entry may be a sum over all later lags, which is not on the scale of the others.
        LagJump[] drawn = [.. lags.Where(lag => !lag.AndLater)];
        var dots = new Series(Shape.Dots, Ink.Blue, Array.ConvertAll(drawn, MarkOf));
        string valueTitle = $"Jump in {subject.Outcome}, with {Wording.Percent(subject.Plotted.Level)} interval";
        string lagTitle = subject.Options.OutcomeLead == 0 ? "Periods later" : "Periods after the first outcome";
        var chart = new Chart(lagTitle, valueTitle, [dots]) { ValueGuides = [Guide.Zero], Ticks = Ticks(drawn) };

        string caption = Caption(subject, drawn, hasLaterLags: lags[^1].AndLater);
        return new Figure("lag", "When the effect arrives", caption, chart, Numbers(lags));
    }

    private static Mark MarkOf(LagJump lag)
    {
        double margin = lag.CriticalValue * lag.OutcomeStdError;
        return new Mark(lag.Lag, lag.OutcomeJump, Low: lag.OutcomeJump - margin, High: lag.OutcomeJump + margin);
    }

    private static Tick[] Ticks(LagJump[] lags)
    {
        int step = lags.Length switch
        {
            <= MostLagsTickedSingly => 1,
            <= MostLagsTickedInFives => 5,
            _ => 10 * (lags.Length / MostLagsTickedInFives),
        };
        return [.. lags.Where(lag => lag.Lag % step == 0).Select(lag => new Tick(lag.Lag, $"{lag.Lag}"))];
    }

    private static string Caption(ReportSubject subject, LagJump[] drawn, bool hasLaterLags)
    {
        string firstMove = EstimateText.Rounded(drawn[0].OutcomeJump);
        bool hasLead = subject.Options.OutcomeLead > 0;
        string when = Narrative.FirstOutcome(subject.Options);
        string caption = $"Crossing the cutoff moves {subject.Outcome} by {firstMove}{(hasLead ? "," : "")} {when}.";
        if (drawn.MaxBy(lag => Math.Abs(lag.OutcomeJump)) is { Lag: > 0 } peak)
        {
            string largestMove = EstimateText.Rounded(peak.OutcomeJump);
            string delay = Wording.Count(peak.Lag, hasLead ? "more period" : "period");
            caption += $" The move is largest, at {largestMove}, after {delay}.";
        }

        string parts = hasLaterLags ? "these and the later ones" : "these";
        return $"{caption} Discounted, {parts} add up to the jump in the outcome.";
    }

    private static Table Numbers(IReadOnlyList<LagJump> lags) =>
        new(["Lag", "Outcome jump", "Lower", "Upper", "Treatment jump"], [.. lags.Select(Row)]);

    private static PageCell[] Row(LagJump lag)
    {
        Mark outcome = MarkOf(lag);
        return
        [
            new PageCell(EstimateTables.LagLabel(lag)),
            PageCell.Number(outcome.Value),
            PageCell.Number(outcome.Low),
            PageCell.Number(outcome.High),
            PageCell.Number(lag.TreatmentJump),
        ];
    }
}
