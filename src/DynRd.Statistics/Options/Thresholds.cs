namespace DynRd.Statistics;

/// <summary>Where a check turns to a warning and to a failure. Both ends are exclusive.</summary>
internal sealed record CheckLimits(double Warn, double Fail, bool LowIsBad)
{
    public bool Warns(double value) => IsBeyond(value, Warn);

    public bool Fails(double value) => IsBeyond(value, Fail);

    private bool IsBeyond(double value, double limit) => LowIsBad ? value < limit : value > limit;
}

/// <summary>The checks' default limits, and the user's replacements for them.</summary>
internal static class Thresholds
{
    private static readonly CheckLimits PValue = new(Warn: 0.05, Fail: 0.005, LowIsBad: true);

    private static readonly Dictionary<string, CheckLimits> Defaults = new()
    {
        ["density"] = PValue,
        ["balance"] = PValue,
        ["attrition"] = PValue,
        ["placebo"] = PValue,
        ["donut"] = PValue,
        ["bandwidth"] = PValue,
        ["treatment-jump"] = new(Warn: 3, Fail: 2, LowIsBad: true),
        ["mass-points"] = new(Warn: 10, Fail: 5, LowIsBad: true),
        ["horizon"] = new(Warn: 0.25, Fail: 0.75, LowIsBad: false),
    };

    public static CheckLimits For(string name, IReadOnlyDictionary<string, double> replacements)
    {
        CheckLimits limits = Defaults[name];
        return limits with
        {
            Warn = replacements.GetValueOrDefault($"{name}.warn", limits.Warn),
            Fail = replacements.GetValueOrDefault($"{name}.fail", limits.Fail),
        };
    }

    public static IEnumerable<string> Faults(IReadOnlyDictionary<string, double> replacements)
    {
        foreach ((string key, double value) in replacements)
        {
            string[] known = [.. Defaults.Keys.SelectMany(name => new[] { $"{name}.warn", $"{name}.fail" })];
            if (!known.Contains(key))
            {
                yield return $"has no '{key}': write a check's name and .warn or .fail, as in density.warn."
                    + Names.Suggestion(key, known);
            }
            else if (!double.IsFinite(value) || value < 0)
            {
                yield return $"needs a number of 0 or more for {key}.";
            }
        }
    }
}
