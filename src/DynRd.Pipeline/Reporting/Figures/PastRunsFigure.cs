using System.Globalization;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Statistics;
using DynRd.Statistics.Numerics;

namespace DynRd.Pipeline.Reporting.Figures;

/// <summary>What a run found.</summary>
/// <param name="At">When it started.</param>
/// <param name="Estimate">Its effect and interval; nothing else need be filled in.</param>
/// <param name="SameOptions">Whether its options were those of the run being reported.</param>
internal sealed record PastEstimate(DateTimeOffset At, Estimate Estimate, bool SameOptions);

/// <summary>How the answer has changed from run to run.</summary>
internal static class PastRunsFigure
{
    private const int MostRuns = 60;

    /// <summary>The most dates that fit under the plot.</summary>
    private const int MostTicks = 3;

    /// <summary>From runs in order, ending with the one reported. Null if they all gave one answer.</summary>
    public static Figure? Of(ReportSubject subject, IEnumerable<PastEstimate> runs)
    {
        List<PastEstimate> answers = WithoutRepeats(runs);
        if (answers.Count < 2)
            return null;

        PastEstimate[] shown = [.. answers.TakeLast(MostRuns)];
        string axisTitle = "Runs in order (UTC)" + (shown.Length < answers.Count ? $", the last {MostRuns}" : "");
        var chart = new Chart(axisTitle, subject.EffectTitle, SeriesOf(shown))
        {
            ValueGuides = subject.EffectGuides,
            Ticks = Ticks(shown),
        };

        string caption =
            $"Over {answers.Count} runs with a new answer, the effect went from "
            + $"{EstimateText.Effect(answers[0].Estimate)} to {EstimateText.Effect(answers[^1].Estimate)}.";
        string caution =
            "Beware of repeated looks. Each interval is right for one look, so acting on the first run that seems "
            + $"convincing will mislead more often than {Wording.Percent(1 - subject.Plotted.Level)} of the time. "
            + "Fix beforehand when you will decide.";
        Table numbers = EstimateText.Numbers("Run (UTC)", shown.Select(run => run.Estimate), shown.Select(Label));
        return new Figure("runs", "Over past runs", caption, chart, numbers) { Caution = caution };
    }

    /// <summary>A run that repeats the answer before it is not a new look at the data.</summary>
    private static List<PastEstimate> WithoutRepeats(IEnumerable<PastEstimate> runs)
    {
        var answers = new List<PastEstimate>();
        foreach (PastEstimate run in runs)
        {
            if (answers.Count > 0 && IsDrawnAlike(answers[^1].Estimate, run.Estimate))
                answers[^1] = answers[^1] with { SameOptions = run.SameOptions };
            else
                answers.Add(run);
        }

        return answers;
    }

    private static bool IsDrawnAlike(Estimate one, Estimate other)
    {
        var first = Mark.Of(place: 0, one);
        var second = Mark.Of(place: 0, other);
        return Rounding.Agree(first.Value, second.Value)
            && Rounding.Agree(first.Low, second.Low)
            && Rounding.Agree(first.High, second.High);
    }

    private static Series[] SeriesOf(PastEstimate[] runs)
    {
        int latest = runs.Length - 1;
        var sameOptions = new List<Mark>();
        var otherOptions = new List<Mark>();
        for (int run = 0; run < latest; run++)
        {
            List<Mark> marks = runs[run].SameOptions ? sameOptions : otherOptions;
            marks.Add(Mark.Of(run, runs[run].Estimate));
        }

        return
        [
            new Series(Shape.Rings, Ink.Orange, otherOptions, "With other options"),
            new Series(Shape.Rings, Ink.Grey, sameOptions, "Earlier"),
            new Series(Shape.Dots, Ink.Blue, [Mark.Of(latest, runs[latest].Estimate)], "This report"),
        ];
    }

    /// <summary>Evenly spaced, with one on the latest run.</summary>
    private static List<Tick> Ticks(PastEstimate[] runs)
    {
        bool isOneDay = runs[0].At.UtcDateTime.Date == runs[^1].At.UtcDateTime.Date;
        string format = isOneDay ? "HH:mm" : "yyyy-MM-dd";
        int step = (int)Math.Ceiling((double)runs.Length / MostTicks);
        int latest = runs.Length - 1;

        var ticks = new List<Tick>();
        for (int run = latest % step; run <= latest; run += step)
            ticks.Add(new Tick(run, When(runs[run], format)));
        return ticks;
    }

    private static PageCell Label(PastEstimate run) =>
        new(When(run, "yyyy-MM-dd HH:mm") + (run.SameOptions ? "" : ", other options"));

    private static string When(PastEstimate run, string format) =>
        run.At.UtcDateTime.ToString(format, CultureInfo.InvariantCulture);
}
