using System.Globalization;

namespace DynRd.Statistics;

internal enum OptionArity
{
    Flag,
    One,
    List,
}

/// <summary>One option as users type it.</summary>
/// <param name="Key">Its name in JSON and study files; the command line has hyphens for underscores.</param>
/// <param name="Arity">How many values it takes. A flag's value is "true" or "false".</param>
/// <param name="Value">What the value looks like, for help.</param>
/// <param name="Help">What it means.</param>
/// <param name="Set">Reads the values, throwing <see cref="FormatException"/> with the rest of a sentence that starts with the key.</param>
/// <param name="Get">The values that read back as the current setting; none when it is not set.</param>
internal sealed record OptionSpec(
    string Key,
    OptionArity Arity,
    string Value,
    string Help,
    Func<EstimateOptions, IReadOnlyList<string>, EstimateOptions> Set,
    Func<EstimateOptions, IEnumerable<string?>> Get
);

/// <summary>Every option of an estimate, listed once for all the front ends.</summary>
internal static class OptionTable
{
    public static IReadOnlyList<OptionSpec> All { get; } =
    [
        List(
            "unit",
            "columns",
            "The column that identifies a unit; a,b is a compound key. Default: unit.",
            (o, v) => o with { Unit = v },
            o => o.Unit
        ),
        One(
            "period",
            "column",
            "The column of periods, numbers or dates. Default: period.",
            (o, v) => o with { Period = v },
            o => o.Period
        ),
        One(
            "running",
            "column",
            "The column compared with the cutoff. Default: running.",
            (o, v) => o with { Running = v },
            o => o.Running
        ),
        One(
            "outcome",
            "column",
            "The column of outcomes. Default: outcome.",
            (o, v) => o with { Outcome = v },
            o => o.Outcome
        ),
        One(
            "treatment",
            "column",
            "The treatment taken, where take-up is imperfect. Default: the rule itself.",
            (o, v) => o with { Treatment = v },
            o => o.Treatment
        ),
        One(
            "cutoff",
            "number|column",
            "The cutoff, or a column where it differs by row. Required.",
            (o, v) =>
                TryNumber(v) is { } c
                    ? o with
                    {
                        Cutoff = c,
                        CutoffColumn = null,
                    }
                    : o with
                    {
                        Cutoff = null,
                        CutoffColumn = v,
                    },
            o => o.CutoffColumn ?? Text(o.Cutoff)
        ),
        List(
            "gamma",
            "numbers",
            "Discount factors per period, from 0 to 1. Required, except by the static method.",
            (o, v) => o with { Gamma = [.. v.Select(Number)] },
            o => o.Gamma.Select(Wording.Exact)
        ),
        One(
            "rule",
            "ge|gt|le|lt",
            "Treated when the running variable is >=, >, <= or < the cutoff. Default: ge.",
            (o, v) => o with { Rule = Choice<Rule>(v) },
            o => o.Rule.Name()
        ),
        One(
            "every",
            "length",
            $"The length of a period: {PeriodLength.Forms} (rows in order). Default: the common step of whole numbers.",
            (o, v) => o with { Every = v },
            o => o.Every
        ),
        One(
            "origin",
            "unit|calendar",
            "Count periods from each unit's first row, or from the panel's first period. Default: unit.",
            (o, v) => o with { Origin = Choice<Origin>(v) },
            o => o.Origin.Name()
        ),
        One(
            "gaps",
            "zero|carry|truncate",
            "A missing outcome adds nothing, repeats the last one, or ends the trajectory. Default: stop.",
            (o, v) => o with { Gaps = Choice<Gaps>(v) },
            o => o.Gaps?.Name()
        ),
        List(
            "method",
            "methods",
            "Any of dynamic, static, naive and recursive. Default: dynamic.",
            (o, v) => o with { Methods = [.. v.Select(Choice<Method>)] },
            o => o.Methods.Select(m => m.Name())
        ),
        One(
            "bandwidth",
            "number|auto|paper",
            "Half the width of the window around the cutoff, or the rule that picks it. Default: auto.",
            (o, v) =>
                Names.Find<BandwidthRule>(v) is { } rule
                    ? o with
                    {
                        Bandwidth = null,
                        BandwidthRule = rule,
                    }
                    : o with
                    {
                        Bandwidth = TryNumber(v)
                            ?? throw new FormatException($"must be a number, auto or paper, not '{v}'."),
                    },
            o => Text(o.Bandwidth) ?? o.BandwidthRule.Name()
        ),
        One(
            "kernel",
            "name",
            "triangular, uniform or epanechnikov. Default: triangular.",
            (o, v) => o with { Kernel = Choice<Kernel>(v) },
            o => o.Kernel.Name()
        ),
        One(
            "vcov",
            "cr0|cr1|cr2|cr3",
            "The form of the variance, clustered by unit. Default: cr3.",
            (o, v) => o with { Vcov = Choice<Vcov>(v) },
            o => o.Vcov.Name()
        ),
        Flag(
            "no_period_effects",
            "Fit one intercept, not one for each period.",
            (o, v) => o with { NoPeriodEffects = v },
            o => o.NoPeriodEffects
        ),
        One(
            "interval",
            "name",
            "bias-aware, conventional, robust or weak-ratio. Default: bias-aware.",
            (o, v) => o with { Interval = Choice<Interval>(v) },
            o => o.Interval.Name()
        ),
        One(
            "level",
            "number",
            "The confidence level. Default: 0.95.",
            (o, v) => o with { Level = Number(v) },
            o => Text(o.Level)
        ),
        List(
            "covariates",
            "columns",
            "Columns fixed before each period's decision, to adjust for.",
            (o, v) => o with { Covariates = v },
            o => o.Covariates
        ),
        List(
            "factors",
            "columns",
            "Covariates to treat as categories.",
            (o, v) => o with { Factors = v },
            o => o.Factors
        ),
        Flag(
            "history",
            "Adjust for summaries of each unit's earlier outcomes and treatments.",
            (o, v) => o with { History = v },
            o => o.History
        ),
        One(
            "by",
            "column",
            "Also estimate within subgroups, by this column's value in each unit's first row.",
            (o, v) => o with { By = v },
            o => o.By
        ),
        One(
            "cost",
            "number",
            "The cost of one treatment in units of the outcome, for a decision.",
            (o, v) => o with { Cost = Number(v) },
            o => Text(o.Cost)
        ),
        One(
            "lags",
            "count",
            "Split the dynamic jumps by lag, up to this many periods later.",
            (o, v) => o with { Lags = Whole(v) },
            o => Text(o.Lags)
        ),
        Flag("diagnostics", "Run the checks on the design.", (o, v) => o with { Diagnostics = v }, o => o.Diagnostics),
        Flag("strict", "Run the checks, and exit with 3 if one fails.", (o, v) => o with { Strict = v }, o => o.Strict),
        List(
            "thresholds",
            "name=number",
            "Run the checks with other thresholds, as in density.warn=0.01,horizon.fail=0.8.",
            (o, v) => o with { Thresholds = Pairs(v) },
            o =>
                o.Thresholds.OrderBy(t => t.Key, StringComparer.Ordinal)
                    .Select(t => $"{t.Key}={Wording.Exact(t.Value)}")
        ),
    ];

    public static OptionSpec? Find(string key) => All.FirstOrDefault(option => option.Key == key.Replace('-', '_'));

    private static OptionSpec List(
        string key,
        string value,
        string help,
        Func<EstimateOptions, IReadOnlyList<string>, EstimateOptions> set,
        Func<EstimateOptions, IEnumerable<string>> get
    ) => new(key, OptionArity.List, value, help, set, get);

    private static OptionSpec One(
        string key,
        string value,
        string help,
        Func<EstimateOptions, string, EstimateOptions> set,
        Func<EstimateOptions, string?> get
    ) => new(key, OptionArity.One, value, help, (o, v) => set(o, Single(v)), o => [get(o)]);

    private static OptionSpec Flag(
        string key,
        string help,
        Func<EstimateOptions, bool, EstimateOptions> set,
        Func<EstimateOptions, bool> get
    ) => new(key, OptionArity.Flag, "", help, (o, v) => set(o, Truth(Single(v))), o => [get(o) ? "true" : null]);

    private static string Single(IReadOnlyList<string> values) =>
        values.Count == 1 ? values[0] : throw new FormatException("takes one value, not a list.");

    private static string? Text(double? number) => number is { } value ? Wording.Exact(value) : null;

    private static double? TryNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    private static double Number(string text) =>
        TryNumber(text) ?? throw new FormatException($"must be a number such as 0.8, not '{text}'.");

    private static int Whole(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new FormatException($"must be a whole number, not '{text}'.");

    private static bool Truth(string text) =>
        text.ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => throw new FormatException($"must be true or false, not '{text}'."),
        };

    private static T Choice<T>(string text)
        where T : struct, Enum =>
        Names.Find<T>(text)
        ?? throw new FormatException($"must be one of {string.Join(", ", Names.All<T>())}, not '{text}'.");

    private static Dictionary<string, double> Pairs(IReadOnlyList<string> values)
    {
        var pairs = new Dictionary<string, double>();
        foreach (string value in values)
        {
            if (value.Split('=', StringSplitOptions.TrimEntries) is not [string name, string number])
                throw new FormatException($"must be pairs such as density.warn=0.01, not '{value}'.");
            pairs[name] = Number(number);
        }

        return pairs;
    }
}
