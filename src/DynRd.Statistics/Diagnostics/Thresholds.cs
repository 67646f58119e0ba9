namespace DynRd.Statistics.Diagnostics;

/// <summary>Where a check turns to a warning and to a failure. Both ends are exclusive.</summary>
internal readonly record struct Limits(double Warn, double Fail, bool LowIsBad)
{
    public DiagnosticStatus Judge(double value) =>
        Beyond(value, Fail) ? DiagnosticStatus.Fail
        : Beyond(value, Warn) ? DiagnosticStatus.Warn
        : DiagnosticStatus.Pass;

    private bool Beyond(double value, double limit) => LowIsBad ? value < limit : value > limit;
}

/// <summary>The checks' default limits, and the user's replacements for them.</summary>
internal static class Thresholds
{
    private static readonly Limits PValue = new(0.05, 0.005, LowIsBad: true);

    private static readonly (string Name, Limits Limits)[] Defaults =
    [
        ("density", PValue),
        ("balance", PValue),
        ("attrition", PValue),
        ("placebo", PValue),
        ("donut", PValue),
        ("bandwidth", PValue),
        ("treatment-jump", new(3, 2, LowIsBad: true)),
        ("mass-points", new(10, 5, LowIsBad: true)),
        ("horizon", new(0.25, 0.75, LowIsBad: false)),
    ];

    public static Limits For(string name, IReadOnlyDictionary<string, double> replacements)
    {
        Limits limits = Array.Find(Defaults, check => check.Name == name).Limits;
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
            string[] known = [.. Defaults.SelectMany(check => new[] { $"{check.Name}.warn", $"{check.Name}.fail" })];
            if (!known.Contains(key))
                yield return $"has no '{key}': write a check's name and .warn or .fail, as in density.warn.{Names.Suggestion(key, known)}";
            else if (!double.IsFinite(value) || value < 0)
                yield return $"needs a number of 0 or more for {key}.";
        }
    }
}
