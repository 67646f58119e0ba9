using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Coverage;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.Simulations;

/// <summary>The options of an estimate that apply to a simulated panel, with a list of intervals.</summary>
internal sealed class VariantFlags
{
    private static readonly string[] KeysThatApply =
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

    private readonly OptionFlags<EstimateOptions> estimateFlags = new(EstimateOptionTable.All, KeysThatApply.Contains);
    private readonly Option<string[]> intervals = new("--interval")
    {
        HelpName = "names",
        Description = "Any of bias-aware, conventional, robust and weak-ratio. Default: bias-aware.",
    };

    public IEnumerable<Option> All => [.. estimateFlags.All, intervals];

    /// <summary>Reads <c>name: --option value …</c>, whose options replace those of the common variant.</summary>
    /// <exception cref="OptionsException">The text is not such a variant.</exception>
    public static Variant ParseNamed(string text, Variant common, ISimulator model)
    {
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        if (parts is not [string name, string options] || name == "" || name.StartsWith('-'))
        {
            throw new OptionsException(
                $"--variant must be a name, a colon and options, as in 'wide: --bandwidth 10', not '{text}'."
            );
        }

        try
        {
            return ParseChanges(options, common, model) with { Name = name };
        }
        catch (OptionsException fault)
        {
            Message place = $"In the variant '{name}': ";
            throw new OptionsException([.. fault.Faults.Select(error => place + error)]);
        }
    }

    /// <summary>The variant that the command's own flags give.</summary>
    /// <exception cref="OptionsException">Any option is wrong.</exception>
    public Variant ReadCommon(ParseResult parsed, ISimulator model)
    {
        var options = new EstimateOptions
        {
            Cutoff = model.Cutoff,
            Treatment = model.HasImperfectTakeUp ? "treatment" : null,
        };
        return ReadChanges(parsed, new Variant(Name: null, options, [options.Interval]), model);
    }

    private static Variant ParseChanges(string commandLine, Variant start, ISimulator model)
    {
        var flags = new VariantFlags();
        var command = new Command("variant");
        command.AddOptions(flags.All);
        ParseResult parsed = command.Parse(commandLine, Parsing.Literal);
        if (parsed.Errors.Count > 0)
            throw new OptionsException([.. parsed.Errors.Select(error => error.Message)]);
        return flags.ReadChanges(parsed, start, model);
    }

    private Variant ReadChanges(ParseResult parsed, Variant start, ISimulator model)
    {
        bool IsInModel(string factor) =>
            model.PatientTypes.Count > 0
            && factor.Equals(SampleColumns.PatientType, StringComparison.OrdinalIgnoreCase);

        EstimateOptions options = estimateFlags.Read(parsed, start.Options);
        if (!options.Factors.All(IsInModel))
        {
            throw new OptionsException(
                $"--factors can name only {SampleColumns.PatientType}, which the glucose model has."
            );
        }

        if (!parsed.IsGiven(intervals))
            return start with { Options = options };
        Interval[] chosen = [.. parsed.TextOf(intervals).Split(',').Select(ReadInterval).Distinct()];
        return start with { Options = options, Intervals = chosen };
    }

    private static Interval ReadInterval(string name)
    {
        string choices = string.Join(", ", Names.All<Interval>());
        return Names.Find<Interval>(name)
            ?? throw new OptionsException($"--interval must be any of {choices}, not '{name}'.");
    }
}
