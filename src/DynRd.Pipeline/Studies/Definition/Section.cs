using System.Globalization;
using DynRd.Statistics;
using Tomlyn.Syntax;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>One key of a study file, with its value as text.</summary>
/// <param name="Key">With underscores for any hyphens.</param>
/// <param name="Line">From 1.</param>
/// <param name="Values">One value, the items of a list, or an inline table's entries as name=value.</param>
/// <param name="Syntax">The value as it was parsed.</param>
internal sealed record Setting(string Key, int Line, IReadOnlyList<string> Values, ValueSyntax Syntax)
{
    public bool IsList => Syntax is ArraySyntax or InlineTableSyntax;
}

/// <summary>The keys under one heading of a study file. Faults are collected by line, not thrown.</summary>
internal sealed class Section
{
    private readonly List<(int Line, string Message)> faults;
    private readonly List<Setting> settings = [];

    public Section(string title, int line, IEnumerable<KeyValueSyntax> pairs, List<(int Line, string Message)> faults)
    {
        (Title, Line, this.faults) = (title, line, faults);
        foreach (KeyValueSyntax pair in pairs)
        {
            (string key, int at) = (NameOf(pair.Key!).Replace('-', '_'), LineOf(pair.Key!));
            if (Find(key) is { } first)
                faults.Add((at, $"{key} is given twice; the first is at line {first.Line}."));
            else if (Texts(pair.Value!) is { } values)
                settings.Add(new(key, at, values, pair.Value!));
            else
                faults.Add((at, $"{key} must be a number, a text, true or false, or a list of them."));
        }
    }

    /// <summary>"[[load]]".</summary>
    public string Title { get; }

    public int Line { get; }

    public IReadOnlyList<Setting> Settings => settings;

    /// <summary>The keys and values, without comments or layout.</summary>
    public string Definition =>
        string.Join(
            '\n',
            settings
                .OrderBy(setting => setting.Key, StringComparer.Ordinal)
                .Select(setting => $"{setting.Key}={string.Join('\0', setting.Values)}")
        );

    public static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    public static string NameOf(KeySyntax key) =>
        string.Join(
            '.',
            key.DotKeys.Select(part => part.Key)
                .Prepend(key.Key)
                .Select(part => part is StringValueSyntax quoted ? quoted.Value : (part as BareKeySyntax)?.Key?.Text)
        );

    /// <summary>A string, long, double or bool; null for a list or table. A date is the text that was written.</summary>
    public static object? Scalar(ValueSyntax? value) =>
        value switch
        {
            StringValueSyntax text => text.Value ?? "",
            IntegerValueSyntax whole => whole.Value,
            FloatValueSyntax number => number.Value,
            BooleanValueSyntax truth => truth.Value,
            DateTimeValueSyntax date => date.Token?.Text,
            _ => null,
        };

    public Setting? Find(string key) => settings.Find(setting => setting.Key == key);

    /// <summary>Records a fault at the key's line, or at the heading's if the key is absent. The message goes on from the key.</summary>
    public void Refuse(string key, string message) => faults.Add((Find(key)?.Line ?? Line, $"{key} {message}"));

    public void Refuse(string message) => faults.Add((Line, $"{Title} {message}"));

    /// <summary>Refuses any other key, with a suggestion, and gives the settings that are known.</summary>
    public List<Setting> Allow(params string[] keys)
    {
        foreach (Setting unknown in settings.Where(setting => !keys.Contains(setting.Key)))
        {
            string remedy =
                Names.Suggestion(unknown.Key, keys) is [_, ..] near ? near
                : StudyFile.TopKeys.Contains(unknown.Key) ? " Move it to the top of the file, above the first heading."
                : $" The keys are {string.Join(", ", keys)}.";
            Refuse(unknown.Key, $"is not a key of {Title}.{remedy}");
        }

        return settings.FindAll(setting => keys.Contains(setting.Key));
    }

    /// <summary>The key's one value, read by a function that throws <see cref="FormatException"/>; the default if absent or wrong.</summary>
    public T? Read<T>(string key, Func<string, T> parse)
    {
        try
        {
            return Find(key) switch
            {
                null => default,
                { IsList: true } => throw new FormatException("takes one value, not a list."),
                { Values: [var text] } when !string.IsNullOrWhiteSpace(text) => parse(text),
                _ => throw new FormatException("cannot be empty."),
            };
        }
        catch (FormatException fault)
        {
            Refuse(key, fault.Message);
            return default;
        }
    }

    public string? Text(string key) => Read(key, text => text);

    public void Require(string key, string advice)
    {
        if (Find(key) is null)
            Refuse(key, $"is required: {advice}.");
    }

    public void RequireOneOf(string one, string other)
    {
        if ((Find(one) is null) == (Find(other) is null))
            Refuse($"needs either {one} or {other}{(Find(one) is null ? "" : ", not both")}.");
    }

    private static string[]? Texts(ValueSyntax value)
    {
        string?[] texts = value switch
        {
            ArraySyntax list => [.. list.Items.Select(item => TextOf(item.Value))],
            InlineTableSyntax table =>
            [
                .. table.Items.Select(item =>
                    TextOf(item.KeyValue!.Value) is { } text ? $"{NameOf(item.KeyValue.Key!)}={text}" : null
                ),
            ],
            _ => [TextOf(value)],
        };
        return texts.Contains(null) ? null : [.. texts.OfType<string>()];
    }

    private static string? TextOf(ValueSyntax? value) =>
        Scalar(value) switch
        {
            null => null,
            bool truth => truth ? "true" : "false",
            object other => Convert.ToString(other, CultureInfo.InvariantCulture),
        };
}
