using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Pipeline.Reporting.Privacy;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Figures;

/// <summary>One run of an estimate, as the figures and sections of its report see it.</summary>
internal sealed class ReportSubject
{
    public ReportSubject(string? name, EstimateOptions options, AnalysisResult result, SmallCounts gate)
    {
        Name = name;
        Options = options;
        Result = result;
        Gate = gate;
        PlotData = result.PlotData ?? throw new InvalidOperationException("A report needs a run made with plots.");
        Headline = Narrative.Headline(result);
        Disclosure = new Disclosure(result, Headline, gate);
    }

    /// <summary>What tells it from the others on the page; null if it is alone.</summary>
    public string? Name { get; }

    public EstimateOptions Options { get; }

    public AnalysisResult Result { get; }

    public PlotData PlotData { get; }

    /// <summary>The page's gate, which all its estimates share.</summary>
    public SmallCounts Gate { get; }

    public Disclosure Disclosure { get; }

    /// <summary>The estimate that the page opens with.</summary>
    public Estimate Headline { get; }

    /// <summary>The estimate that is drawn: the headline, or the naive one in place of a recursive headline.</summary>
    public Estimate Plotted => PlotData.Lead;

    public string Outcome => Options.Outcome ?? "the outcome";

    public string Running => Options.Running ?? "the running variable";

    /// <summary>The title of an axis of effects.</summary>
    public string EffectTitle => $"Effect on {Outcome}{WhichIsBetter}, with {Wording.Percent(Plotted.Level)} interval";

    /// <summary>Zero and, for a dynamic estimate, the cost that it is judged against.</summary>
    public IReadOnlyList<Guide> EffectGuides =>
        Headline.Method == Method.Dynamic && Options.Cost is { } cost ? [Guide.Zero, CostGuide(cost)] : [Guide.Zero];

    /// <summary>What follows the name of an effect. Higher is taken as better without a word.</summary>
    public string WhichIsBetter => IsLowerBetter ? " (lower is better)" : "";

    private bool IsLowerBetter => Options.Better == Better.Lower;

    /// <summary>The effect that just repays the cost, which is a fall where lower is better.</summary>
    private Guide CostGuide(double cost) =>
        IsLowerBetter
            ? new Guide(-cost, $"cost {Wording.Number(cost)}, as a fall")
            : new Guide(cost, $"cost {Wording.Number(cost)}");
}
