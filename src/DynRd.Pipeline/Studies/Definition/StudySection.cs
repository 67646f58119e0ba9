using DynRd.Statistics;
using Tomlyn.Syntax;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>One key of a study file, with its value as text.</summary>
/// <param name="Key">With underscores for any hyphens.</param>
/// <param name="Line">From 1.</param>
/// <param name="Values">One value, the items of a list, or an inline table's entries as name=value.</param>
/// <param name="Syntax">The value as it was parsed.</param>
internal sealed record Setting(string Key, int Line, IReadOnlyList<string> Values, ValueSyntax? Syntax)
{
    public bool IsList => Syntax is ArraySyntax or InlineTableSyntax;
}

/// <summary>The keys under one heading of a study file. Faults are collected by line, not thrown.</summary>
internal sealed class StudySection
{
    private readonly StudyFaults faults;
    private readonly List<Setting> settings = [];

    public StudySection(string heading, int line, IEnumerable<KeyValueSyntax> pairs, StudyFaults faults)
    {
        Heading = heading;
        Line = line;
        this.faults = faults;
        foreach (TomlPair pair in Toml.Pairs(pairs))
            Add(pair);
    }

    /// <summary>The keys that belong above the first heading.</summary>
    public static string[] TopKeys { get; } = ["database", "schedule", "time_zone", "retry", "on_failure"];

    /// <summary>As messages name it: "[[load]]".</summary>
    public string Heading { get; }

    public int Line { get; }

    /// <summary>The keys and values, without comments or layout.</summary>
    public string Definition
    {
        get
        {
            IEnumerable<Setting> ordered = settings.OrderBy(setting => setting.Key, StringComparer.Ordinal);
            return string.Join('\n', ordered.Select(setting => $"{setting.Key}={string.Join('\0', setting.Values)}"));
        }
    }

    public Setting? Find(string key) => settings.Find(setting => setting.Key == key);

    public bool Has(string key) => Find(key) is not null;

    /// <summary>Reads the keys that a table of options declares, as a command reads its flags.</summary>
    /// <param name="table">The options.</param>
    /// <param name="start">The settings to change; null for the table's defaults.</param>
    public T ReadOptions<T>(OptionTable<T> table, T? start = null)
        where T : class
    {
        var builder = new OptionsBuilder<T>(table, start);
        foreach (Setting setting in settings.Where(setting => table.Find(setting.Key) is not null))
        {
            if (setting.IsList)
                builder.Set(setting.Key, setting.Values);
            else
                builder.Set(setting.Key, setting.Values[0]);
        }

        foreach (OptionError error in builder.FindErrors())
            Refuse(error.Key, error.Problem);
        return builder.Options;
    }

    /// <summary>The one value of a key of the study's own; the type's default if it is absent or wrong.</summary>
    /// <param name="key">The key.</param>
    /// <param name="parse">Throws <see cref="FormatException"/>, as those of <see cref="OptionText"/> do.</param>
    public T? Read<T>(string key, Func<string, T> parse)
    {
        try
        {
            return Find(key) is { } setting ? parse(OnlyValue(setting)) : default;
        }
        catch (FormatException fault)
        {
            Refuse(key, fault.Message);
            return default;
        }
    }

    /// <summary>
    /// The same for a key that takes a list, or one value for a list of one; empty if it is absent or wrong.
    /// </summary>
    public List<T> ReadList<T>(string key, Func<string, T> parse)
    {
        try
        {
            return [.. Find(key)?.Values.Select(parse) ?? []];
        }
        catch (FormatException fault)
        {
            Refuse(key, fault.Message);
            return [];
        }
    }

    public string? ReadText(string key) => Read(key, text => text);

    /// <summary>Takes a list under any of these keys for one text, with commas between its items.</summary>
    public void JoinLists(params IReadOnlyList<string> keys)
    {
        foreach (Setting list in settings.FindAll(setting => setting.IsList && keys.Contains(setting.Key)))
            settings[settings.IndexOf(list)] = list with { Values = [string.Join(',', list.Values)] };
    }

    /// <summary>Refuses any other key, with a suggestion.</summary>
    public void AllowOnly(params IReadOnlyList<string> keys)
    {
        foreach (Setting unknown in settings.Where(setting => !keys.Contains(setting.Key)))
            Refuse(unknown.Key, $"is not a key of {Heading}.{RemedyFor(unknown.Key, keys)}");
    }

    public void Require(string key, string advice)
    {
        if (!Has(key))
            Refuse(key, $"is required: {advice}.");
    }

    public void RequireOneOf(string one, string other)
    {
        if (!Has(one) && !Has(other))
            RefuseWhole($"needs either {one} or {other}.");
        if (Has(one) && Has(other))
            RefuseWhole($"needs either {one} or {other}, not both.");
    }

    /// <summary>Records a fault at the key's line, or at the heading's if the key is absent.</summary>
    /// <param name="key">The key.</param>
    /// <param name="problem">The rest of a sentence that starts with the key.</param>
    public void Refuse(string key, Message problem) => faults.Add(Find(key)?.Line ?? Line, $"{key} {problem}");

    /// <summary>Records a fault at the heading, as the rest of a sentence that starts with it.</summary>
    public void RefuseWhole(Message problem) => faults.Add(Line, $"{Heading} {problem}");

    private static string OnlyValue(Setting setting)
    {
        if (setting.IsList)
            throw new FormatException("takes one value, not a list.");
        if (string.IsNullOrWhiteSpace(setting.Values[0]))
            throw new FormatException("cannot be empty.");
        return setting.Values[0];
    }

    private static string RemedyFor(string unknownKey, IReadOnlyList<string> keys)
    {
        string suggestion = Names.Suggestion(unknownKey, keys);
        if (suggestion != "")
            return suggestion;
        if (TopKeys.Contains(unknownKey))
            return " Move it to the top of the file, above the first heading.";
        return $" The keys are {string.Join(", ", keys)}.";
    }

    private void Add(TomlPair pair)
    {
        string key = pair.Key.Replace('-', '_');
        if (Find(key) is { } first)
            faults.Add(pair.Line, $"{key} is given twice; the first is at line {first.Line}.");
        else if (Toml.Texts(pair.Value) is { } values)
            settings.Add(new Setting(key, pair.Line, values, pair.Value));
        else
            faults.Add(pair.Line, $"{key} must be a number, a text, true or false, or a list of them.");
    }
}
