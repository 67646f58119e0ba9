namespace DynRd.Statistics;

/// <summary>A fault in one option. The problem is the rest of a sentence that starts with the option's name.</summary>
internal sealed record OptionError(string Key, Message Problem)
{
    public Message Explanation => $"{Advice.Subject(Key)} {Problem}";
}

/// <summary>Reads options from text, keeping every fault so that all can be reported together.</summary>
internal sealed class OptionsBuilder(EstimateOptions? start = null)
{
    private readonly List<OptionError> errors = [];

    public EstimateOptions Options { get; private set; } = start ?? new();

    /// <summary>The faults in reading, then those in what was read.</summary>
    public IReadOnlyList<OptionError> Errors =>
        [
            .. errors,
            .. OptionsValidator.Check(Options).Where(error => !errors.Exists(earlier => earlier.Key == error.Key)),
        ];

    /// <summary>Sets an option from one text, which is split at commas if the option takes a list.</summary>
    public void Set(string key, string value) =>
        Set(
            key,
            OptionTable.Find(key)?.Arity == OptionArity.List
                ? value.Split(',', StringSplitOptions.TrimEntries)
                : [value]
        );

    /// <summary>Sets an option from values that are already apart.</summary>
    public void Set(string key, IReadOnlyList<string> values)
    {
        if (OptionTable.Find(key) is not { } option)
        {
            string suggestion = Names.Suggestion(key, OptionTable.All.Select(o => o.Key));
            string remedy =
                suggestion != ""
                    ? suggestion
                    : $" The options are {string.Join(", ", OptionTable.All.Select(o => o.Key))}.";
            Refuse(key, "is not an option." + remedy);
            return;
        }

        try
        {
            Options = option.Set(Options, values);
        }
        catch (FormatException fault)
        {
            Refuse(option.Key, fault.Message);
        }
    }

    public void Refuse(string key, string message) => errors.Add(new(key, message));

    /// <exception cref="OptionsException">Any option is wrong.</exception>
    public EstimateOptions Build() =>
        Errors is [_, ..] all ? throw new OptionsException([.. all.Select(e => e.Explanation)]) : Options;
}
