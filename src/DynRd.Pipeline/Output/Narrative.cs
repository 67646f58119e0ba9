using DynRd.Statistics;
using DynRd.Statistics.Estimation;

namespace DynRd.Pipeline.Output;

/// <summary>An estimate in plain words. The words hold users' column names, so whoever prints them must escape them.</summary>
internal static class Narrative
{
    /// <summary>"treated when fbs &gt;= 110".</summary>
    public static string Rule(EstimateOptions options)
    {
        string sign = options.Rule switch
        {
            Statistics.Rule.Ge => ">=",
            Statistics.Rule.Gt => ">",
            Statistics.Rule.Le => "<=",
            _ => "<",
        };
        return $"treated when {options.Running ?? "running"} {sign} {options.CutoffColumn ?? Wording.Exact(options.Cutoff.GetValueOrDefault())}";
    }

    /// <summary>"lowering" or "raising": the move of the cutoff that treats more.</summary>
    public static string TowardsMore(EstimateOptions options) =>
        options.Rule is Statistics.Rule.Ge or Statistics.Rule.Gt ? "lowering" : "raising";

    /// <summary>"1.2 to 3.4", or the two rays or whole line that a weak-ratio set can be.</summary>
    public static string Interval(Estimate estimate, int digits = 5) =>
        estimate switch
        {
            { CiLower: { } lower, CiUpper: { } upper } =>
                $"{Wording.Number(lower, digits)} to {Wording.Number(upper, digits)}",
            { ExcludedLower: { } lower, ExcludedUpper: { } upper } =>
                $"up to {Wording.Number(lower, digits)}, or from {Wording.Number(upper, digits)}",
            _ => "any value",
        };

    /// <summary>One sentence on what the estimate means.</summary>
    public static string Meaning(Estimate estimate, EstimateOptions options)
    {
        (string outcome, double effect) = (options.Outcome ?? "the outcome", estimate.Centre().Value);
        string change = effect < 0 ? "lowers" : "raises",
            size = Wording.Number(Math.Abs(effect), 3);
        string move = estimate.TreatmentJump > 0 == (TowardsMore(options) == "lowering") ? "lowering" : "raising";
        string claim = estimate.Method switch
        {
            Method.Dynamic =>
                $"In the long run, each treatment added by {move} the cutoff a little {change} the discounted total of {outcome} by about {size}",
            Method.Static => $"At the cutoff, a treatment {change} {outcome} by about {size} in the same period",
            Method.Naive =>
                $"Judged from each unit's first eligible period alone, a treatment {change} the discounted total of {outcome} by about {size}",
            _ =>
                $"If effects simply add up over time, one treatment alone {change} the discounted total of {outcome} by about {size}",
        };
        return claim + (estimate.Covers(0) ? ", but the interval includes zero." : ", and the interval excludes zero.");
    }
}
