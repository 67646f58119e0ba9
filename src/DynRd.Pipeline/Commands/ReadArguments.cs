using System.CommandLine;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary>The options of reading a file on a command line.</summary>
internal sealed class ReadArguments
{
    private readonly List<(ReadOptionSpec Spec, Option Option)> options = [];

    public ReadArguments(Command command, string? without = null)
    {
        foreach (ReadOptionSpec spec in ReadOptionTable.All.Where(spec => spec.Key != without))
        {
            string flag = "--" + spec.Key.Replace('_', '-');
            Option option =
                spec.Arity == OptionArity.Flag
                    ? new Option<bool>(flag) { Arity = ArgumentArity.Zero, Description = spec.Help }
                    : new Option<string>(flag) { HelpName = spec.Value, Description = spec.Help };
            options.Add((spec, option));
            command.Add(option);
        }
    }

    /// <summary>The options given; <see cref="ReadOptions.Default"/> itself when there are none.</summary>
    /// <exception cref="OptionsException">Any option is wrong.</exception>
    public ReadOptions Read(ParseResult parsed)
    {
        ReadOptions read = ReadOptions.Default;
        var errors = new List<string>();
        foreach ((ReadOptionSpec spec, Option option) in options)
        {
            try
            {
                if (parsed.GetResult(option) is { Implicit: false } given)
                    read = spec.Set(read, given.Tokens is [var token] ? token.Value : "true");
            }
            catch (FormatException fault)
            {
                errors.Add($"{option.Name} {fault.Message}");
            }
        }

        return errors.Count > 0 ? throw new OptionsException([.. errors]) : read;
    }
}
