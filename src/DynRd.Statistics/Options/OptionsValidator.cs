using DynRd.Statistics.Diagnostics;

namespace DynRd.Statistics;

/// <summary>The faults that options can have before any data are seen.</summary>
internal static class OptionsValidator
{
    public const int MostLags = 1000;

    public static List<OptionError> Check(EstimateOptions options)
    {
        var errors = new List<OptionError>();
        void Require(bool holds, string key, string message)
        {
            if (!holds)
                errors.Add(new(key, message));
        }

        Require(
            options.Cutoff is not null || options.CutoffColumn is not null,
            "cutoff",
            "is required: give a number, or a column of cutoffs."
        );
        Require(
            options.Cutoff is null || options.CutoffColumn is null,
            "cutoff",
            "must be a number or a column, not both."
        );
        Require(double.IsFinite(options.Cutoff ?? 0), "cutoff", "must be a finite number.");
        Require(options.Methods.Count > 0, "method", "needs at least one of dynamic, static, naive and recursive.");
        Require(
            options.Gamma.Count > 0 || options.Methods.All(m => m == Method.Static),
            "gamma",
            "is required: the weight of next period against this one, from 0 to 1 (0.8 looks about five periods ahead)."
        );
        foreach (double gamma in options.Gamma)
            Require(gamma is >= 0 and <= 1, "gamma", $"must lie from 0 to 1, not {Wording.Exact(gamma)}.");
        Require(options.Gamma.Count <= 100, "gamma", "takes at most 100 values.");
        Require(
            options.Every is null || PeriodLength.Parse(options.Every) is not null,
            "every",
            $"must be {PeriodLength.Forms}, not '{options.Every}'."
        );
        Require(
            options.Origin == Origin.Unit || PeriodLength.Parse(options.Every ?? "")?.Kind != PeriodKind.Visit,
            "origin",
            "cannot be calendar when periods are visits, which each unit counts for itself."
        );
        Require(
            options.Bandwidth is null or (> 0 and <= double.MaxValue),
            "bandwidth",
            "must be a positive number, auto or paper."
        );
        Require(options.Level is > 0 and < 1, "level", "must lie between 0 and 1, as in 0.95.");
        Require(double.IsFinite(options.Cost ?? 0), "cost", "must be a finite number.");
        Require(
            options.Cost is null || options.Methods.Contains(Method.Dynamic),
            "cost",
            "needs the dynamic method, which the decision rests on."
        );
        Require(options.Lags is null or (>= 1 and <= MostLags), "lags", $"must lie from 1 to {MostLags}.");
        Require(options.Lags is null || options.Methods.Contains(Method.Dynamic), "lags", "needs the dynamic method.");
        foreach (string fault in Thresholds.Faults(options.Thresholds))
            errors.Add(new("thresholds", fault));

        (string Key, Enum Choice)[] choices =
        [
            ("rule", options.Rule),
            ("origin", options.Origin),
            ("gaps", options.Gaps ?? Gaps.Zero),
            ("bandwidth", options.BandwidthRule),
            ("kernel", options.Kernel),
            ("vcov", options.Vcov),
            ("interval", options.Interval),
        ];
        foreach ((string key, Enum choice) in choices)
            Require(Enum.IsDefined(choice.GetType(), choice), key, "is not one of its named choices.");
        Require(options.Methods.All(Enum.IsDefined), "method", "is not one of its named choices.");
        return errors;
    }
}
