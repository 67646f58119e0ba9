using DynRd.Pipeline.Reporting.Figures;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Simulation;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Sections;

/// <summary>The plots of a model's true effect, each in three panels: outcome, treatments and their ratio.</summary>
internal static class OracleSections
{
    /// <summary>The horizon of Ghosh and Wager's figure by discount factor.</summary>
    private const int PapersDays = 4;

    private const string HowToRead =
        "The first two plots are what a unit gains when the cutoff falls by 1, and the effect is their ratio.";

    private static readonly LineFigure OutcomePanel = new("outcome", "Outcome gained", "Discounted outcome");
    private static readonly LineFigure TreatmentsPanel = new("treatments", "Treatments added", "Discounted treatments");
    private static readonly LineFigure EffectPanel = new("effect", "The effect", "Outcome per treatment added");

    /// <summary>With several cutoffs, the paper's two figures against the cutoff. With one, a figure by γ.</summary>
    public static Section[] Of(IReadOnlyList<Truth> truths)
    {
        bool hasOneCutoff = truths.DistinctBy(truth => truth.Cutoff).Count() == 1;
        return hasOneCutoff ? [AgainstGamma(truths)] : [AgainstCutoffByHorizon(truths), AgainstCutoffByGamma(truths)];
    }

    private static Section AgainstGamma(IReadOnlyList<Truth> truths)
    {
        IEnumerable<Truth> drawn = truths.OrderBy(truth => truth.Periods);
        return new Section("By discount factor", $"At a cutoff of {Wording.Exact(truths[0].Cutoff)}. {HowToRead}")
        {
            Figures = Panels(drawn, series: Horizon, "Discount factor γ", x: truth => truth.Gamma),
        };
    }

    private static Section AgainstCutoffByHorizon(IReadOnlyList<Truth> truths)
    {
        double gamma = truths.Max(truth => truth.Gamma);
        IEnumerable<Truth> drawn = truths.Where(truth => truth.Gamma == gamma).OrderBy(truth => truth.Periods);
        return new Section("By horizon", $"At γ = {Wording.Number(gamma)}. {HowToRead}")
        {
            Figures = Panels(drawn, series: Horizon, "Cutoff", x: truth => truth.Cutoff),
        };
    }

    private static Section AgainstCutoffByGamma(IReadOnlyList<Truth> truths)
    {
        Truth longest = truths.OrderByDescending(truth => truth.Periods).First();
        Truth chosen = truths.FirstOrDefault(truth => truth.Days == PapersDays, longest);
        IEnumerable<Truth> drawn = truths.Where(truth => truth.Periods == chosen.Periods).OrderBy(truth => truth.Gamma);
        return new Section("By discount factor", $"Over {Horizon(chosen)}. {HowToRead}")
        {
            Figures = Panels(drawn, series: Discount, "Cutoff", x: truth => truth.Cutoff),
        };
    }

    private static Figure[] Panels(
        IEnumerable<Truth> truths,
        Func<Truth, string> series,
        string axisTitle,
        Func<Truth, double> x
    )
    {
        IEnumerable<LinePoint> Points(Func<Truth, double?> value) =>
            truths.Select(truth => new LinePoint(series(truth), x(truth), value(truth)));

        return
        [
            OutcomePanel.Draw(axisTitle, Points(truth => truth.OutcomePerCutoffUnit)),
            TreatmentsPanel.Draw(axisTitle, Points(truth => truth.TreatmentsPerCutoffUnit)),
            EffectPanel.Draw(axisTitle, Points(truth => truth.Effect)),
        ];
    }

    private static string Horizon(Truth truth) =>
        truth.Days is { } days ? Wording.Count(days, "day") : Wording.Count(truth.Periods, "period");

    private static string Discount(Truth truth) => $"γ = {Wording.Number(truth.Gamma)}";
}
