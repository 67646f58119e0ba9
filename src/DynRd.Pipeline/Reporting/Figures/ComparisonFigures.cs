using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Statistics;
using DynRd.Statistics.Estimation;
using static DynRd.Pipeline.Reporting.Figures.EstimateText;

namespace DynRd.Pipeline.Reporting.Figures;

/// <summary>The reported estimate beside others. Each figure is null where there is nothing to compare.</summary>
internal sealed class ComparisonFigures(ReportSubject subject)
{
    public Figure? ByGamma()
    {
        static double Gamma(Estimate estimate) => estimate.Gamma.GetValueOrDefault();
        static string EffectAt(Estimate estimate) => $"{Effect(estimate)} at γ = {Wording.Exact(Gamma(estimate))}";

        IReadOnlyList<Estimate> curve = subject.PlotData.ByGamma;
        if (curve.Count < 2)
            return null;

        string caption =
            $"The effect is {EffectAt(curve[0])}, and {EffectAt(curve[^1])}. "
            + "Each γ weighs the future differently, so these need not agree.";
        Chart chart = AlongAxis("Discount factor γ (higher looks further ahead)", curve, Gamma);
        Table numbers = Numbers("γ", curve, curve.Select(estimate => PageCell.Number(Gamma(estimate))));
        return new Figure("gamma", "By the weight on the future", caption, chart, numbers);
    }

    public Figure? ByBandwidth()
    {
        IReadOnlyList<Estimate> curve = subject.PlotData.ByBandwidth;
        if (curve.Count < 2)
            return null;

        Estimate[] bySize = [.. curve.OrderBy(estimate => estimate.Centre().Value)];
        string caption =
            $"With windows from {Rounded(curve[0].Bandwidth)} to {Rounded(curve[^1].Bandwidth)}, the effect lies "
            + $"between {Effect(bySize[0])} and {Effect(bySize[^1])}. A wider one is more precise, but risks bias.";
        string axisTitle = $"Bandwidth: how far from the cutoff {subject.Running} may be";
        Chart chart = AlongAxis(axisTitle, curve, estimate => estimate.Bandwidth);
        Table numbers = Numbers("Bandwidth", curve, curve.Select(estimate => PageCell.Number(estimate.Bandwidth)));
        return new Figure("bandwidth", "By the width of the window", caption, chart, numbers);
    }

    public Figure? ByMethod()
    {
        string Described(Estimate estimate) =>
            $"{MethodName(estimate.Method)} ({WhatItMeasures(estimate.Method)}): {Effect(estimate)}";

        IReadOnlyList<Estimate> estimates = subject.PlotData.ByMethod;
        if (estimates.Count < 2)
            return null;

        string[] labels = [.. estimates.Select(estimate => MethodName(estimate.Method))];
        string caption = string.Join("; ", estimates.Select(Described)) + ".";
        Chart chart = InRows(labels, estimates, isReported: estimate => estimate.Method == subject.Headline.Method);
        Table numbers = Numbers("Method", estimates, labels.Select(label => new PageCell(label)));
        return new Figure("method", "Beside other methods", caption, chart, numbers);
    }

    public Figure? BySubgroup()
    {
        Estimate[] estimates = [.. subject.Disclosure.Estimates.Where(each => IsLikeHeadline(each.Method, each.Gamma))];
        if (estimates.Length < 2)
            return null;

        string[] labels = Array.ConvertAll(estimates, SubgroupName);
        Chart chart = InRows(labels, estimates, isReported: estimate => estimate.Subgroup is null);
        Table numbers = Numbers("Subgroup", estimates, labels.Select(label => new PageCell(label)));
        return new Figure("subgroup", $"By {subject.Options.By}", SubgroupCaption(), chart, numbers);
    }

    private bool IsLikeHeadline(Method method, double? gamma) =>
        method == subject.Headline.Method && gamma == subject.Headline.Gamma;

    private string SubgroupCaption()
    {
        if (!subject.Disclosure.ShowsEverySubgroup)
            return "Small subgroups are left out, and with them the test of whether the subgroups differ.";

        SubgroupTest? test = subject.Result.SubgroupTests.FirstOrDefault(each =>
            IsLikeHeadline(each.Method, each.Gamma)
        );
        if (test is null)
            return "There is no second subgroup to compare with.";

        bool isSignificant = test.PValue < 1 - subject.Plotted.Level;
        string size = isSignificant ? "larger than" : "within what";
        return $"The differences between subgroups are {size} chance would explain ({Narrative.PValue(test.PValue)}).";
    }

    private string WhatItMeasures(Method method) =>
        method switch
        {
            Method.Dynamic => "the long-run effect of moving the cutoff",
            Method.Static when subject.Options.OutcomeLead > 0 => "the first outcome only",
            Method.Static => "the same period only",
            Method.Naive => "first periods only",
            _ => "if effects just add up",
        };

    /// <summary>Estimates placed along the bottom axis by the setting that they differ in.</summary>
    private Chart AlongAxis(string axisTitle, IReadOnlyList<Estimate> curve, Func<Estimate, double> setting)
    {
        Mark[] marks = [.. curve.Select(estimate => Mark.Of(setting(estimate), estimate))];
        double asReported = setting(subject.Plotted);
        Mark[] reported = Array.FindAll(marks, mark => mark.Place == asReported);
        Mark[] others = Array.FindAll(marks, mark => mark.Place != asReported);
        Series[] series =
        [
            new Series(Shape.Dots, Ink.Blue, reported, "As reported"),
            new Series(Shape.Rings, Ink.Grey, others, "For comparison"),
        ];
        return new Chart(axisTitle, subject.EffectTitle, series) { ValueGuides = subject.EffectGuides };
    }

    /// <summary>A forest plot: a labelled row for each estimate.</summary>
    private Chart InRows(string[] labels, IReadOnlyList<Estimate> estimates, Func<Estimate, bool> isReported)
    {
        var reported = new List<Mark>();
        var others = new List<Mark>();
        foreach ((int row, Estimate estimate) in estimates.Index())
        {
            List<Mark> marks = isReported(estimate) ? reported : others;
            marks.Add(Mark.Of(row, estimate));
        }

        Series[] series = [new Series(Shape.Dots, Ink.Blue, reported), new Series(Shape.Rings, Ink.Grey, others)];
        return new Chart(subject.EffectTitle, YTitle: "", series) { Rows = labels, ValueGuides = subject.EffectGuides };
    }
}
