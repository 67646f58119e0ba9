using System.Globalization;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>A key and its value, as they were parsed.</summary>
internal sealed record TomlPair(string Key, int Line, ValueSyntax? Value);

/// <summary>Reads Tomlyn's syntax tree, which, unlike its data model, knows the line of each key.</summary>
internal static class Toml
{
    /// <summary>Parses a text, and records the first error of syntax on each line.</summary>
    public static DocumentSyntax Parse(string text, string path, StudyFaults faults)
    {
        DocumentSyntax document = SyntaxParser.Parse(text, path, validate: false);
        IEnumerable<DiagnosticMessage> errors = document
            .Diagnostics.Where(diagnostic => diagnostic.Kind == DiagnosticMessageKind.Error)
            .DistinctBy(error => LineOf(error.Span));
        foreach (DiagnosticMessage error in errors)
        {
            bool isAboutEscape = error.Message.Contains("escape", StringComparison.OrdinalIgnoreCase);
            string remedy = isAboutEscape ? " Put a path with backslashes in single quotes." : "";
            faults.Add(LineOf(error.Span), $"this is not valid TOML. {error.Message.TrimEnd('.')}.{remedy}");
        }

        return document;
    }

    /// <summary>Parses a text without its first faulty lines, each of which may hide all that follows.</summary>
    public static DocumentSyntax ParseSoundLines(string text)
    {
        const int MostLeftOut = 20;
        string[] lines = text.Split('\n');
        for (int leftOut = 0; ; leftOut++)
        {
            DocumentSyntax document = SyntaxParser.Parse(string.Join('\n', lines), sourceName: "", validate: false);
            if (!document.HasErrors || leftOut == MostLeftOut)
                return document;
            lines[Math.Clamp(document.Diagnostics.Min(error => error.Span.Start.Line), 0, lines.Length - 1)] = "";
        }
    }

    /// <summary>Counts from 1.</summary>
    public static int LineOf(SourceSpan span) => span.Start.Line + 1;

    /// <summary>A key without its quotes, with dots between its parts.</summary>
    public static string NameOf(KeySyntax key)
    {
        static string? Unquoted(BareKeyOrStringValueSyntax? part) =>
            part is StringValueSyntax quoted ? quoted.Value : (part as BareKeySyntax)?.Key?.Text;

        return string.Join('.', key.DotKeys.Select(part => part.Key).Prepend(key.Key).Select(Unquoted));
    }

    public static IEnumerable<TomlPair> Pairs(IEnumerable<KeyValueSyntax?> nodes)
    {
        foreach (KeyValueSyntax? node in nodes)
        {
            if (node?.Key is { } key)
                yield return new TomlPair(NameOf(key), LineOf(key.Span), node.Value);
        }
    }

    public static IEnumerable<TomlPair> Pairs(InlineTableSyntax table) =>
        Pairs(table.Items.Select(item => item.KeyValue));

    /// <summary>A string, long, double or bool; null for a list or table. A date is the text as written.</summary>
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

    /// <summary>
    /// One value, the items of a list, or an inline table's entries as name=value. Null if lists or tables are nested.
    /// </summary>
    public static string[]? Texts(ValueSyntax? value)
    {
        static string? Entry(TomlPair pair) => TextOf(pair.Value) is { } text ? $"{pair.Key}={text}" : null;

        string?[] texts = value switch
        {
            ArraySyntax list => [.. list.Items.Select(item => TextOf(item.Value))],
            InlineTableSyntax table => [.. Pairs(table).Select(Entry)],
            _ => [TextOf(value)],
        };
        return texts.Contains(null) ? null : [.. texts.OfType<string>()];
    }

    private static string? TextOf(ValueSyntax? value) =>
        Scalar(value) switch
        {
            null => null,
            true => "true",
            false => "false",
            object other => Convert.ToString(other, CultureInfo.InvariantCulture),
        };
}
