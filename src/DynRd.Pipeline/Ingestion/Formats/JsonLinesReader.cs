using CsvHelper;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>The rows of a file with one JSON object a line.</summary>
internal sealed class JsonLinesReader : RowReader
{
    private readonly string? encoding;
    private readonly Utf8Guard guard;
    private readonly JsonRow row;

    /// <summary>Null until a row is read.</summary>
    private CsvReader? lines;

    private JsonLinesReader(InputFile file, string? encoding)
        : base(file)
    {
        this.encoding = encoding;
        guard = new Utf8Guard(file, mustBeUtf8: encoding is not null, Notes);
        row = new JsonRow(file);
    }

    public override FileFormat Format => FileFormats.JsonLines;

    public override IReadOnlyList<string> Columns => row.Names;

    public override Cell this[int column] => column < Count ? row[column] : default;

    public static RowReader Open(InputFile file, ReadOptions options)
    {
        var reader = new JsonLinesReader(file, options.Encoding);
        try
        {
            reader.FindColumns(allowsBadRows: options.Rejects);
        }
        finally
        {
            reader.Rewind();
        }

        return reader;
    }

    public override bool Read()
    {
        lines ??= OpenLines();
        if (!MoveToFilledLine(lines))
            return false;
        Line = lines.LineNumber;
        Fault = Parse(lines.RawRecord);
        Count = row.Names.Count;
        return true;
    }

    public override void Rewind()
    {
        lines?.Dispose();
        lines = null;
    }

    public override string Content() => lines is null ? "" : guard.DecodeToString(lines.RawRecord);

    public override void Dispose() => Rewind();

    // Reads the whole file once, since any line may bring a new column.
    private void FindColumns(bool allowsBadRows)
    {
        for (bool isFirst = true; Read(); isFirst = false)
        {
            if (Fault is null)
                continue;
            if (isFirst && Content().Trim() is "{" or ['[', ..])
            {
                throw new DynRdException(
                    $"{Name} is one JSON document, not JSON Lines. Write one object on each line, as jq -c '.[]' does "
                        + $"with an array."
                );
            }

            if (!allowsBadRows)
                throw BadRows.Stop(Name, Place, Line, Fault);
        }

        if (Columns.Count == 0)
        {
            throw new DynRdException(
                $"{Name} has no JSON object with a value in it. Check the file, or {Option("file_format")}."
            );
        }
    }

    // With no quoting and a separator that JSON never holds, CsvHelper splits lines.
    private CsvReader OpenLines()
    {
        var settings = new CsvReaderOptions
        {
            Separator = '\u0001',
            Mode = CsvMode.NoEscape,
            HasHeader = false,
            TrackLineNumbers = true,
            MaxRecordSize = Limits.RowBytes,
        };
        return CsvReader.Create(TextEncodings.OpenUtf8(File, encoding), settings);
    }

    private bool MoveToFilledLine(CsvReader reader)
    {
        try
        {
            while (reader.Read())
            {
                if (!Cell.Trim(reader.RawRecord).IsEmpty)
                    return true;
            }

            return false;
        }
        catch (CsvFormatException tooLong)
        {
            throw new DynRdException(
                $"{Name} line {tooLong.LineNumber} is longer than {Limits.RowSize}, the limit. JSON Lines has one "
                    + $"object on each line."
            );
        }
    }

    private Message? Parse(ReadOnlySpan<byte> line)
    {
        if (!guard.Accepts(line, Line))
        {
            row.Clear();
            return Utf8Guard.Fault;
        }

        Message? fault = row.Read(Cell.Trim(guard.Decode(line)));
        if (guard.IsCodePage && fault == JsonRow.NotAnObject)
            return $"is neither UTF-8 nor JSON in windows-1252. Name the file's code page with {Option("encoding")}";
        return fault;
    }
}
