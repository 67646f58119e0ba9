using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health.Csv;
using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>A file that is part of an extract.</summary>
/// <param name="Input">The file.</param>
/// <param name="Format">The extract's format.</param>
/// <param name="Read">Stores what it holds.</param>
internal sealed record ExtractFile(InputFile Input, ExtractFormat Format, Action<FileVisit, ExtractWriter> Read)
{
    public bool IsDelimited { get; private init; }

    /// <summary>The kinds of the tables that <see cref="Read"/> reads; none for JSON.</summary>
    public IReadOnlyList<TableKind> Kinds { get; private init; } = [];

    /// <summary>The dictionaries in it, each to be read by itself. A workbook may hold records too.</summary>
    public IReadOnlyList<ExtractFile> Dictionaries { get; private init; } = [];

    /// <summary>Whether it holds dictionaries for the other files, and no patients.</summary>
    public bool IsDictionary { get; private init; }

    public bool IsSupplement => HasOnly(TableRole.Supplement);

    public bool IsHierarchy => HasOnly(TableRole.Hierarchy);

    /// <summary>Tells from its first rows which part of an extract a file is; null if it is none.</summary>
    public static ExtractFile? Recognise(InputFile input, ReadOptions options)
    {
        byte[] head = input.Head();
        if (FileFormats.All.FirstOrDefault(format => !format.IsText && format.Recognises(head)) is { } binary)
            return RecogniseTables(input, binary, options);

        using (Stream text = TextEncodings.OpenUtf8(input, options.Encoding))
            head = InputFile.ReadHead(text);
        bool isJson = head.AsSpan().TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..];
        return isJson ? RecogniseJson(input, head) : RecogniseTables(input, FileFormats.Csv, options);
    }

    private static ExtractFile? RecogniseJson(InputFile input, byte[] start)
    {
        foreach (ExtractFormat format in ExtractFormat.All)
        {
            if (format.Json is { } json && json.Matches(start))
                return new ExtractFile(input, format, json.Read);
        }

        return null;
    }

    private static ExtractFile? RecogniseTables(InputFile input, FileFormat storage, ReadOptions options)
    {
        var file = new FileTables(input, storage, options);
        if (file.Tables is not [{ Format: { } format }, ..])
            return null;

        ExtractFile Reading(params FoundTable[] tables) =>
            new(input, format, (visit, writer) => file.Read(tables, visit, writer))
            {
                Kinds = Array.ConvertAll(tables, table => table.Kind),
                IsDelimited = storage == FileFormats.Csv,
                IsDictionary = tables.All(table => table.Kind.IsDictionary),
            };

        ILookup<bool, FoundTable> byIsDictionary = file.Tables.ToLookup(table => table.Kind.IsDictionary);
        return Reading([.. byIsDictionary[false]]) with
        {
            Dictionaries = [.. byIsDictionary[true].Select(table => Reading(table))],
        };
    }

    private bool HasOnly(TableRole role) => Kinds.Count > 0 && Kinds.All(kind => kind.Role == role);
}
