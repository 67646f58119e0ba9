using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Plots;
using DynRd.Statistics;
using DynRd.Statistics.Estimation;

namespace DynRd.Pipeline.Reporting;

/// <summary>How the parts of a report name and tabulate the same things.</summary>
internal static class Words
{
    public static string Name(Method method) =>
        method switch
        {
            Method.Dynamic => "Dynamic",
            Method.Static => "Static",
            Method.Naive => "Naive",
            _ => "Recursive",
        };

    public static string Label(Method method, double? gamma) =>
        Name(method) + (gamma is { } value ? $", γ = {Wording.Exact(value)}" : "");

    /// <summary>The question that a check asks, as a heading.</summary>
    public static string Check(string name) =>
        name switch
        {
            "density" => "Sorting at the cutoff",
            "balance" => "Balance beforehand",
            "attrition" => "Loss to follow-up",
            "placebo" => "False cutoffs",
            "donut" => "Nearest readings",
            "bandwidth" => "Choice of window",
            "treatment-jump" => "Jump in treatment",
            "mass-points" => "Distinct readings",
            "horizon" => "Length of follow-up",
            _ => name,
        };

    /// <summary>Three digits, or as many more as it takes to tell the ends of a narrow interval apart.</summary>
    public static int Digits(Estimate estimate) =>
        estimate is { CiLower: { } lower, CiUpper: { } upper } && upper > lower
            ? (int)
                Math.Clamp(
                    Math.Ceiling(Math.Log10(Math.Max(Math.Abs(lower), Math.Abs(upper)) / (upper - lower))) + 1,
                    3,
                    8
                )
            : 3;

    public static string Effect(Estimate estimate) => Wording.Number(estimate.Centre().Value, Digits(estimate));

    public static string Interval(Estimate estimate) => Narrative.Interval(estimate, Digits(estimate));

    public static string Short(double value) => Wording.Number(value, 3);

    /// <summary>
    /// The point that the interval is built around, and the interval's ends. Where there are none, the first end's cell says what the set
    /// is.
    /// </summary>
    public static Cell[] Cells(Estimate estimate) =>
        [
            Cell.Number(estimate.Centre().Value),
            estimate.CiLower is null ? new(Interval(estimate)) : Cell.Number(estimate.CiLower),
            Cell.Number(estimate.CiUpper),
        ];

    public static Table Numbers(string heading, IEnumerable<(Cell Label, Estimate Estimate)> rows) =>
        new(
            "",
            [heading, "Effect", "Lower", "Upper"],
            [.. rows.Select(row => (Cell[])[row.Label, .. Cells(row.Estimate)])]
        );

    /// <summary>Zero and, for a dynamic estimate, the cost that it is judged against.</summary>
    public static Guide[] ZeroAndCost(ReportedEstimate reported) =>
        reported is { Options.Cost: { } cost, Headline.Method: Method.Dynamic }
            ? [new(0), new(cost, $"cost {Wording.Number(cost)}")]
            : [new(0)];
}
