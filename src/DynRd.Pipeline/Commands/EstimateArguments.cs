using System.CommandLine;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary>The options of an estimate on a command line.</summary>
internal sealed class EstimateArguments
{
    private readonly List<(OptionSpec Spec, Option Option)> options = [];

    /// <summary>Adds the options to a command: all of them, or those whose key <paramref name="wanted"/> accepts.</summary>
    public EstimateArguments(Command command, Func<string, bool>? wanted = null)
    {
        foreach (OptionSpec spec in OptionTable.All.Where(spec => wanted?.Invoke(spec.Key) ?? true))
        {
            Option option = spec.Arity switch
            {
                OptionArity.Flag => new Option<bool>(Flag(spec.Key)) { Arity = ArgumentArity.Zero },
                OptionArity.List => new Option<string[]>(Flag(spec.Key)) { HelpName = spec.Value },
                _ => new Option<string>(Flag(spec.Key)) { HelpName = spec.Value },
            };
            option.Description = spec.Help;
            options.Add((spec, option));
            command.Add(option);
        }
    }

    /// <exception cref="OptionsException">Any option is wrong.</exception>
    public EstimateOptions Read(ParseResult parsed, EstimateOptions? defaults = null)
    {
        var builder = new OptionsBuilder(defaults);
        foreach ((OptionSpec spec, Option option) in options)
        {
            if (parsed.GetResult(option) is { Implicit: false } given)
            {
                builder.Set(
                    spec.Key,
                    spec.Arity == OptionArity.Flag
                        ? "true"
                        : string.Join(',', given.Tokens.Select(token => token.Value))
                );
            }
        }

        return builder.Build();
    }

    private static string Flag(string key) => "--" + key.Replace('_', '-');
}
