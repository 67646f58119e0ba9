namespace DynRd.Statistics;

/// <summary>
/// The options that fill in a <typeparamref name="T"/>, declared once. Flags, help, study keys and JSON keys are all
/// made from it.
/// </summary>
internal sealed class OptionTable<T>
{
    /// <summary>The settings when no option is given.</summary>
    public required T Defaults { get; init; }

    /// <summary>In the order of help and of JSON.</summary>
    public required IReadOnlyList<OptionSpec<T>> Specs { get; init; }

    /// <summary>Finds the faults that no one value shows: an option that is missing, or two that conflict.</summary>
    public Func<T, IEnumerable<OptionError>> Check { get; init; } = _ => [];

    public IEnumerable<string> Keys => Specs.Select(spec => spec.Key);

    /// <summary>The option with a key, in which hyphens may stand for underscores.</summary>
    public OptionSpec<T>? Find(string key) => Specs.FirstOrDefault(spec => spec.Key == key.Replace('-', '_'));
}
