using System.CommandLine;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.Flags;

/// <summary>A table of options as the flags of a command.</summary>
internal sealed class OptionFlags<T>
    where T : class
{
    private readonly OptionTable<T> table;
    private readonly List<(OptionSpec<T> Spec, Option Flag)> flags = [];

    /// <param name="table">The options.</param>
    /// <param name="offers">Whether the command has a flag for a key; null if it has them all.</param>
    public OptionFlags(OptionTable<T> table, Func<string, bool>? offers = null)
    {
        this.table = table;
        foreach (OptionSpec<T> spec in table.Specs)
        {
            if (offers is null || offers(spec.Key))
                flags.Add((spec, ToFlag(spec)));
        }
    }

    public IEnumerable<Option> All => flags.Select(each => each.Flag);

    /// <param name="parsed">The command line.</param>
    /// <param name="start">The settings to change; null for the table's defaults.</param>
    /// <exception cref="OptionsException">Any option is wrong.</exception>
    public T Read(ParseResult parsed, T? start = null)
    {
        var builder = new OptionsBuilder<T>(table, start);
        ReadInto(builder, parsed);
        return builder.Build();
    }

    /// <summary>Sets the options that were given, for a command that takes others in another way.</summary>
    public void ReadInto(OptionsBuilder<T> builder, ParseResult parsed)
    {
        foreach ((OptionSpec<T> spec, Option flag) in flags)
        {
            if (parsed.IsGiven(flag))
                builder.Set(spec.Key, spec is SwitchOption<T> ? "true" : parsed.TextOf(flag));
        }
    }

    private static Option ToFlag(OptionSpec<T> spec)
    {
        string name = Advice.FlagOf(spec.Key);
        Option flag = spec switch
        {
            SwitchOption<T> => new Option<bool>(name) { Arity = ArgumentArity.Zero },
            ListOption<T> => new Option<string[]>(name),
            _ => new Option<string>(name),
        };
        flag.HelpName = spec.ValueName;
        flag.Description = spec.Help;
        return flag;
    }
}
