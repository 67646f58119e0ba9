using System.CommandLine;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Coverage;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary>The options of an estimate that apply to a simulated panel, with a list of intervals.</summary>
internal sealed class VariantArguments
{
    private static readonly string[] Statistical =
    [
        "gamma",
        "method",
        "bandwidth",
        "kernel",
        "vcov",
        "no_period_effects",
        "level",
        "factors",
        "history",
        "diagnostics",
        "thresholds",
    ];

    private readonly EstimateArguments estimate;

    private readonly Option<string[]> intervals = new("--interval")
    {
        HelpName = "names",
        Description = "Any of bias-aware, conventional, robust and weak-ratio. Default: bias-aware.",
    };

    public VariantArguments(Command command)
    {
        estimate = new(command, Statistical.Contains);
        command.Add(intervals);
    }

    /// <summary>Reads <c>name: --option value …</c>, whose options replace those of <paramref name="start"/>.</summary>
    /// <exception cref="OptionsException">The text is not such a variant.</exception>
    public static Variant Parse(string text, Variant start, ISimulator model)
    {
        if (text.Split(':', 2, StringSplitOptions.TrimEntries) is not [[not '-', ..] name, string options])
        {
            throw new OptionsException(
                $"--variant must be a name, a colon and options, as in 'wide: --bandwidth 10', not '{text}'."
            );
        }

        var command = new Command("variant");
        var arguments = new VariantArguments(command);
        ParseResult parsed = command.Parse(options, new() { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Errors.Count > 0
                ? throw new OptionsException([.. parsed.Errors.Select(error => error.Message)])
                : arguments.Read(parsed, model, start) with
                {
                    Name = name,
                };
        }
        catch (OptionsException fault)
        {
            throw new OptionsException([
                .. fault.Faults.Select(Message (error) => $"In the variant '{name}': {error}"),
            ]);
        }
    }

    /// <exception cref="OptionsException">Any option is wrong.</exception>
    public Variant Read(ParseResult parsed, ISimulator model, Variant? start = null)
    {
        EstimateOptions options = estimate.Read(
            parsed,
            start?.Options ?? new() { Cutoff = model.Cutoff, Treatment = model.HasImperfectTakeUp ? "treatment" : null }
        );
        if (
            options.Factors.Any(factor =>
                model.PatientTypes.Count == 0 || !factor.Equals(Sample.PatientType, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            throw new OptionsException($"--factors can name only {Sample.PatientType}, which the glucose model has.");
        }

        Interval[] chosen =
        [
            .. (parsed.GetValue(intervals) ?? [])
                .SelectMany(names => names.Split(','))
                .Select(name =>
                    Names.Find<Interval>(name)
                    ?? throw new OptionsException(
                        $"--interval must be any of {string.Join(", ", Names.All<Interval>())}, not '{name}'."
                    )
                )
                .Distinct(),
        ];
        return new(null, options, chosen.Length > 0 ? chosen : start?.Intervals ?? [options.Interval]);
    }
}
