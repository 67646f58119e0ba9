using System.Text.Json;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>
/// The cells of the latest JSON object, in the columns of all the objects read so far. Nested objects give columns
/// such as <c>lab.value</c>, and an array is kept as its JSON text.
/// </summary>
internal sealed class JsonRow(InputFile file)
{
    private const int LongestName = 4096;

    private readonly List<string> names = [];
    private readonly Dictionary<string, int> columnsByName = [];

    /// <summary>The name being read, after those of the objects around it.</summary>
    private readonly char[] path = new char[LongestName];

    private LatestValue[] values = new LatestValue[16];
    private byte[] text = new byte[1024];
    private int textLength;

    /// <summary>Counts the objects, so that the values of earlier ones need not be cleared.</summary>
    private long generation;

    public static Message NotAnObject { get; } =
        "is not one whole JSON object. The file may be cut short; JSON Lines has one object on each line";

    public IReadOnlyList<string> Names => names;

    public Cell this[int column]
    {
        get
        {
            LatestValue value = values[column];
            if (value.Generation != generation)
                return default;
            return value.Type switch
            {
                CellType.Integer => Cell.Of(value.Integer),
                CellType.Real => Cell.Of(value.Real),
                _ => new Cell(Cell.Trim(text.AsSpan(value.TextStart, value.TextLength))),
            };
        }
    }

    /// <summary>Makes every cell empty.</summary>
    public void Clear()
    {
        generation++;
        textLength = 0;
    }

    /// <summary>Reads a line, and says what is wrong with it, if anything. A bad line makes no columns.</summary>
    public Message? Read(ReadOnlySpan<byte> line)
    {
        int knownColumns = names.Count;
        Message? fault = Parse(line);
        if (fault is not null)
            ForgetColumnsFrom(knownColumns);
        return fault;
    }

    private Message? Parse(ReadOnlySpan<byte> line)
    {
        Clear();
        if (text.Length < line.Length)
            text = new byte[2 * line.Length];
        var options = new JsonReaderOptions { MaxDepth = Limits.JsonDepth, AllowTrailingCommas = true };
        var json = new Utf8JsonReader(line, options);
        try
        {
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
                return NotAnObject;
            if (ReadObject(ref json, line, prefixLength: 0) is { } fault)
                return fault;
            bool moreFollows = json.Read();
            return moreFollows ? NotAnObject : null;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            if (json.CurrentDepth >= Limits.JsonDepth - 1)
                return $"is nested more than {Limits.JsonDepth} deep, the limit. Flatten it";
            return PythonJson.QuoteBareWords(line) is { } mended ? Parse(mended) : NotAnObject;
        }
    }

    private Message? ReadObject(ref Utf8JsonReader json, ReadOnlySpan<byte> line, int prefixLength)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (prefixLength + json.ValueSpan.Length >= LongestName)
                return $"has a name of more than {Wording.Count(LongestName, "character")}, the limit. Shorten it";
            int nameLength = prefixLength + json.CopyString(path.AsSpan(prefixLength));
            json.Read();
            if (json.TokenType == JsonTokenType.StartObject)
            {
                path[nameLength] = '.';
                if (ReadObject(ref json, line, nameLength + 1) is { } fault)
                    return fault;
                continue;
            }

            int column = FindOrAddColumn(path.AsSpan(0, nameLength));
            if (values[column].Generation == generation)
                return $"has the name {ColumnNames.Tidy(names[column])} twice. Remove one";
            values[column] = ReadValue(ref json, line);
        }

        return null;
    }

    private LatestValue ReadValue(ref Utf8JsonReader json, ReadOnlySpan<byte> line)
    {
        if (json.TokenType == JsonTokenType.Number)
        {
            if (json.TryGetInt64(out long whole))
                return new LatestValue(generation, CellType.Integer) { Integer = whole };

            // Longer whole numbers stay text, so that ids keep every digit.
            if (json.ValueSpan.ContainsAny(".eE"u8) && json.TryGetDouble(out double real) && double.IsFinite(real))
                return new LatestValue(generation, CellType.Real) { Real = real };
        }

        int length = CopyText(ref json, line, text.AsSpan(textLength));
        var value = new LatestValue(generation, CellType.Text) { TextStart = textLength, TextLength = length };
        textLength += length;
        return value;
    }

    // A string is unescaped, null is empty, and anything else is copied as written.
    private static int CopyText(ref Utf8JsonReader json, ReadOnlySpan<byte> line, Span<byte> target)
    {
        if (json.TokenType == JsonTokenType.String)
            return json.CopyString(target);
        if (json.TokenType == JsonTokenType.Null)
            return 0;

        int start = (int)json.TokenStartIndex;
        json.Skip();
        ReadOnlySpan<byte> written = line[start..(int)json.BytesConsumed];
        written.CopyTo(target);
        return written.Length;
    }

    private int FindOrAddColumn(ReadOnlySpan<char> name)
    {
        if (columnsByName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int known))
            return known;
        int column = names.Count;
        if (column == Limits.FileColumns)
            throw ReaderFaults.TooWide(file);
        if (column == values.Length)
            Array.Resize(ref values, 2 * values.Length);
        names.Add(name.ToString());
        columnsByName[names[column]] = column;
        return column;
    }

    private void ForgetColumnsFrom(int first)
    {
        for (int column = first; column < names.Count; column++)
            columnsByName.Remove(names[column]);
        names.RemoveRange(first, names.Count - first);
    }

    /// <summary>A column's latest value, and the generation of the object that gave it.</summary>
    private readonly record struct LatestValue(long Generation, CellType Type)
    {
        public long Integer { get; init; }

        public double Real { get; init; }

        public int TextStart { get; init; }

        public int TextLength { get; init; }
    }
}
