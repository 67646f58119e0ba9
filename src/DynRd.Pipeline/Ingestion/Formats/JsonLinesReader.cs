using System.Text;
using System.Text.Json;
using CsvHelper;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>One JSON object a line. Nested objects give columns such as <c>lab.value</c>, and an array is kept as its JSON text.</summary>
internal sealed class JsonLinesReader : TypedRowReader
{
    private const string NotAnObject =
        "is not one whole JSON object. The file may be cut short; JSON Lines has one object on each line";

    private readonly string? encoding;
    private readonly Utf8Guard guard;
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> places = [];
    private readonly char[] path = new char[4096];
    private Slot[] slots = new Slot[16];
    private byte[] texts = new byte[1024];
    private int textLength;
    private long objects;
    private CsvReader? lines;

    private JsonLinesReader(InputFile file, ReadOptions options)
        : base(file) =>
        (encoding, guard) = (options.Encoding, new(file, mustBeUtf8: options.Encoding is not null, Notes));

    public override FileFormat Format => FileFormats.JsonLines;

    public override IReadOnlyList<string> Columns => names;

    public override Cell this[int column] =>
        column >= Count || slots[column].Object != objects ? default
        : slots[column].Type == CellType.Text
            ? new(Cell.Trim(texts.AsSpan((int)(slots[column].Bits >> 32), (int)slots[column].Bits)))
        : new(slots[column].Type, slots[column].Bits);

    /// <summary>Reads the whole file once, since any line may bring a new column.</summary>
    public static RowReader Open(InputFile file, ReadOptions options)
    {
        var reader = new JsonLinesReader(file, options);
        using (reader)
        {
            for (bool first = true; reader.Read(); first = false)
            {
                if (reader.Fault is not null && first && reader.Content().Trim() is "{" or ['[', ..])
                {
                    throw new DynRdException(
                        $"{file.Name} is one JSON document, not JSON Lines. Write one object on each line, "
                            + "as jq -c '.[]' does with an array."
                    );
                }

                if (reader.Fault is not null && !options.Rejects)
                    throw BadRows.Stop(file.Name, reader.Place, reader.Line, reader.Fault);
            }
        }

        return reader.names.Count > 0
            ? reader
            : throw new DynRdException(
                $"{file.Name} has no JSON object with a value in it. Check the file, or --file-format."
            );
    }

    public override bool Read()
    {
        // With no quoting and a separator that JSON never holds, CsvHelper splits lines.
        lines ??= CsvReader.Create(
            TextEncodings.OpenUtf8(File, encoding),
            new CsvReaderOptions
            {
                Separator = '\u0001',
                Mode = CsvMode.NoEscape,
                HasHeader = false,
                TrackLineNumbers = true,
                MaxRecordSize = Limits.RowBytes,
            }
        );
        try
        {
            do
            {
                if (!lines.Read())
                    return false;
            } while (Cell.Trim(lines.RawRecord).IsEmpty);
        }
        catch (CsvFormatException fault)
        {
            throw new DynRdException(
                $"{Name} line {fault.LineNumber} is longer than {Limits.Row}, the limit. "
                    + "JSON Lines has one object on each line."
            );
        }

        int known = names.Count;
        (objects, textLength) = (objects + 1, 0);
        string? reason = guard.Accepts(lines.RawRecord, lines.LineNumber)
            ? Parse(Cell.Trim(guard.Decode(lines.RawRecord)))
            : Utf8Guard.Fault;

        if (reason == NotAnObject && guard.IsCodePage)
            reason = "is neither UTF-8 nor JSON in windows-1252. Name the file's code page with --encoding";
        Fault = reason is null ? null : (Message)reason;

        // A bad line makes no columns.
        for (; Fault is not null && names.Count > known; names.RemoveAt(names.Count - 1))
            places.Remove(names[^1]);
        StartRow(lines.LineNumber, names.Count);
        return true;
    }

    public override void Rewind() => Dispose();

    public override string Content() => Encoding.UTF8.GetString(guard.Decode(lines!.RawRecord));

    public override void Dispose()
    {
        lines?.Dispose();
        lines = null;
    }

    private string? Parse(ReadOnlySpan<byte> line)
    {
        var json = new Utf8JsonReader(
            line,
            new JsonReaderOptions { MaxDepth = Limits.JsonDepth, AllowTrailingCommas = true }
        );
        try
        {
            return !json.Read() || json.TokenType != JsonTokenType.StartObject
                ? NotAnObject
                : ReadObject(ref json, line, 0) ?? (json.Read() ? NotAnObject : null);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            if (json.CurrentDepth >= Limits.JsonDepth - 1)
                return $"is nested more than {Limits.JsonDepth} deep, the limit. Flatten it";
            objects++;
            return Quoted(line) is { } quoted ? Parse(quoted) : NotAnObject;
        }
    }

    // Python writes NaN and Infinity bare, which JSON forbids. Quoted, they read as they do in a CSV.
    private static byte[]? Quoted(ReadOnlySpan<byte> line)
    {
        var quoted = new List<byte>();
        bool inString = false;
        for (int at = 0, length; at < line.Length; at += length)
        {
            ReadOnlySpan<byte> rest = line[at..];
            int word =
                inString ? 0
                : rest.StartsWith("NaN"u8) ? 3
                : rest.StartsWith("Infinity"u8) ? 8
                : rest.StartsWith("-Infinity"u8) ? 9
                : 0;
            length =
                word > 0 ? word
                : rest is [(byte)'\\', _, ..] ? 2
                : 1;
            inString ^= rest[0] == '"';
            quoted.AddRange(word > 0 ? [(byte)'"', .. rest[..word], (byte)'"'] : rest[..length]);
        }

        return quoted.Count > line.Length ? [.. quoted] : null;
    }

    private string? ReadObject(ref Utf8JsonReader json, ReadOnlySpan<byte> line, int prefix)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (prefix + json.ValueSpan.Length >= path.Length)
                return $"has a name of more than {Wording.Count(path.Length, "character")}, the limit. Shorten it";
            int end = prefix + json.CopyString(path.AsSpan(prefix));
            json.Read();
            if (json.TokenType == JsonTokenType.StartObject)
            {
                path[end] = '.';
                if (ReadObject(ref json, line, end + 1) is { } fault)
                    return fault;
                continue;
            }

            int column = ColumnOf(path.AsSpan(0, end));
            if (slots[column].Object == objects)
                return $"has the name {Ingestion.Values.ColumnNames.Tidy(names[column])} twice. Remove one";
            slots[column] = ReadValue(ref json, line);
        }

        return null;
    }

    private int ColumnOf(ReadOnlySpan<char> name)
    {
        if (places.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int column))
            return column;
        if (names.Count == Limits.FileColumns)
            throw TooWide(File);
        if (names.Count == slots.Length)
            Array.Resize(ref slots, 2 * slots.Length);
        names.Add(name.ToString());
        return places[names[^1]] = names.Count - 1;
    }

    private Slot ReadValue(ref Utf8JsonReader json, ReadOnlySpan<byte> line)
    {
        if (texts.Length < line.Length)
            texts = new byte[2 * line.Length];
        ReadOnlySpan<byte> raw = json.ValueSpan;
        int start = (int)json.TokenStartIndex,
            length;
        switch (json.TokenType)
        {
            case JsonTokenType.Number when json.TryGetInt64(out long whole):
                return new(objects, CellType.Integer, whole);

            // Longer whole numbers stay text, so that ids keep every digit.
            case JsonTokenType.Number
                when raw.ContainsAny(".eE"u8) && json.TryGetDouble(out double real) && double.IsFinite(real):
                return new(objects, Of(real).Type, Of(real).Integer);
            case JsonTokenType.String:
                length = json.CopyString(texts.AsSpan(textLength));
                break;
            default:
                json.Skip();
                raw = json.TokenType == JsonTokenType.Null ? default : line[start..(int)json.BytesConsumed];
                raw.CopyTo(texts.AsSpan(textLength));
                length = raw.Length;
                break;
        }

        textLength += length;
        return new(objects, CellType.Text, ((long)(textLength - length) << 32) | (uint)length);
    }

    /// <summary>A column's latest value, and the count of the object that gave it. Text is a start and a length.</summary>
    private readonly record struct Slot(long Object, CellType Type, long Bits);
}
