using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Statistics;
using DynRd.Statistics.Estimation;

namespace DynRd.Pipeline.Reporting.Figures;

/// <summary>How every part of a report names, rounds and tabulates an estimate.</summary>
internal static class EstimateText
{
    private const int MostDigits = 8;

    public static string MethodName(Method method) => method.ToString();

    /// <summary>"Dynamic, γ = 0.8".</summary>
    public static string Label(Method method, double? gamma) =>
        gamma is { } value ? $"{MethodName(method)}, γ = {Wording.Exact(value)}" : MethodName(method);

    public static string SubgroupName(Estimate estimate) => estimate.Subgroup ?? "All units";

    /// <summary>A number as it reads in a sentence.</summary>
    public static string Rounded(double value) => Wording.Number(value, Narrative.Digits);

    /// <summary>The point that the interval is built around.</summary>
    public static string Effect(Estimate estimate) => Wording.Number(estimate.Centre().Value, Digits(estimate));

    public static string Interval(Estimate estimate) => Narrative.Interval(estimate, Digits(estimate));

    /// <summary>The usual digits, or as many more as it takes to tell the ends of a narrow interval apart.</summary>
    public static int Digits(Estimate estimate)
    {
        if (estimate is not { CiLower: { } lower, CiUpper: { } upper } || upper <= lower)
            return Narrative.Digits;

        double size = Math.Max(Math.Abs(lower), Math.Abs(upper));
        double sharedDigits = Math.Ceiling(Math.Log10(size / (upper - lower)));
        return (int)Math.Clamp(sharedDigits + 1, Narrative.Digits, MostDigits);
    }

    /// <summary>The effect and its interval's ends. An unbounded set is put into words in place of the first.</summary>
    public static PageCell[] Cells(Estimate estimate)
    {
        PageCell lower = estimate.CiLower is null
            ? new PageCell(Interval(estimate))
            : PageCell.Number(estimate.CiLower);
        return [PageCell.Number(estimate.Centre().Value), lower, PageCell.Number(estimate.CiUpper)];
    }

    /// <summary>The numbers under a plot of estimates. The heading is that of their labels.</summary>
    public static Table Numbers(string heading, IEnumerable<Estimate> estimates, IEnumerable<PageCell> labels)
    {
        static PageCell[] Row(PageCell label, Estimate estimate) => [label, .. Cells(estimate)];

        return new Table([heading, "Effect", "Lower", "Upper"], [.. labels.Zip(estimates, Row)]);
    }
}
