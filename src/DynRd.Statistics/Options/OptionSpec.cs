namespace DynRd.Statistics;

/// <summary>One option as users type it, and how it changes a <typeparamref name="T"/>.</summary>
/// <param name="key">Its name in JSON and study files. The command line has hyphens for underscores.</param>
/// <param name="valueName">What its value looks like in help; null if it takes none.</param>
internal abstract class OptionSpec<T>(string key, string? valueName)
{
    public string Key => key;

    public string? ValueName => valueName;

    public required string Help { get; init; }

    /// <summary>The values in one text, as a command line gives them.</summary>
    public virtual IReadOnlyList<string> Split(string text) => [text];

    /// <summary>The options with this one set.</summary>
    /// <exception cref="FormatException">Its message is the rest of a sentence that starts with the key.</exception>
    public abstract T Apply(T options, IReadOnlyList<string> values);

    /// <summary>
    /// The values that read back as the current setting. There are none if it is not set, or if it is declared without
    /// a <c>Get</c>, which only options that are written as JSON need.
    /// </summary>
    public abstract IReadOnlyList<string> ValuesIn(T options);

    protected static string Only(IReadOnlyList<string> values) =>
        values.Count == 1 ? values[0] : throw new FormatException("takes one value, not a list.");
}

/// <summary>An option with one value: <c>--kernel uniform</c>.</summary>
internal sealed class ValueOption<T>(string key, string valueName) : OptionSpec<T>(key, valueName)
{
    public required Func<T, string, T> Set { get; init; }

    public Func<T, string?>? Get { get; init; }

    public override T Apply(T options, IReadOnlyList<string> values) => Set(options, Only(values));

    public override IReadOnlyList<string> ValuesIn(T options) => Get?.Invoke(options) is { } value ? [value] : [];
}

/// <summary>An option with any number of values: <c>--gamma 0.8,0.9</c>, or <c>gamma = [0.8, 0.9]</c>.</summary>
internal sealed class ListOption<T>(string key, string valueName) : OptionSpec<T>(key, valueName)
{
    public required Func<T, IReadOnlyList<string>, T> Set { get; init; }

    public Func<T, IEnumerable<string>>? Get { get; init; }

    public override IReadOnlyList<string> Split(string text) => text.Split(',', StringSplitOptions.TrimEntries);

    public override T Apply(T options, IReadOnlyList<string> values) => Set(options, values);

    public override IReadOnlyList<string> ValuesIn(T options) => [.. Get?.Invoke(options) ?? []];
}

/// <summary>An option that is on or off: <c>--history</c>, or <c>history = true</c>.</summary>
internal sealed class SwitchOption<T>(string key) : OptionSpec<T>(key, valueName: null)
{
    public required Func<T, bool, T> Set { get; init; }

    public Func<T, bool>? Get { get; init; }

    public override T Apply(T options, IReadOnlyList<string> values) => Set(options, OptionText.Truth(Only(values)));

    public override IReadOnlyList<string> ValuesIn(T options) => Get?.Invoke(options) == true ? ["true"] : [];
}
