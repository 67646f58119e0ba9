using System.Text;
using CsvHelper;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>
/// The rows of CSV and its kin, in any encoding and with any line ends. Empty lines and a <c>sep=</c> line are skipped.
/// </summary>
internal sealed class DelimitedReader : RowReader
{
    private const string OpenQuote =
        "opens a quote that is never closed. Close it, or double a quote that belongs to the text";

    private const string TextAfterQuote =
        "has text after a closing quote. Close each quote, and double a quote that belongs to the text";

    private readonly ReadOptions options;
    private readonly Utf8Guard guard;
    private readonly bool declaresDelimiter;
    private readonly bool hasQuoting;

    /// <summary>Null until a row is read, and again after a line with an open quote.</summary>
    private CsvReader? csv;

    /// <summary>How far into the text <see cref="csv"/> starts: past the last line with an open quote.</summary>
    private long bytesBefore;
    private long linesBefore;

    /// <summary>The text of the last line with an open quote.</summary>
    private string brokenLine = "";

    public DelimitedReader(InputFile file, ReadOptions options)
        : base(file)
    {
        this.options = options;
        guard = new Utf8Guard(file, mustBeUtf8: options.Encoding is not null, Notes);
        byte[] head = TextEncodings.Utf8Head(file, options.Encoding);
        char? declared = Delimiters.Declared(head);
        declaresDelimiter = declared is not null;
        hasQuoting = !IsOmopVocabulary(head);
        Delimiter = options.Delimiter ?? declared ?? (hasQuoting ? Delimiters.Detect(head) : '\t');
    }

    public char Delimiter { get; }

    public override FileFormat Format => FileFormats.Csv;

    public override Cell this[int column] => new(TextAt(column));

    /// <summary>A cell as UTF-8, without quotes or spaces around it; empty for -1 or past the row's end.</summary>
    public ReadOnlySpan<byte> TextAt(int column)
    {
        if (csv is null || (uint)column >= (uint)Count)
            return default;
        ReadOnlySpan<byte> text = csv.GetSpan(column);
        return Cell.Trim(guard.IsCodePage ? guard.Decode(text) : text);
    }

    public override bool TryPlainNumber(int column, out double number)
    {
        number = 0;

        // CsvHelper takes any comma for a thousands mark, and would read 1,5 as 15.
        return csv is not null
            && column < Count
            && !csv.GetSpan(column).Contains((byte)',')
            && csv.TryParse(column, out number)
            && double.IsFinite(number);
    }

    public override bool Read()
    {
        csv ??= Open(hasQuoting ? CsvMode.Rfc4180 : CsvMode.NoEscape, skipsEmptyLines: true);
        Fault = null;
        try
        {
            if (!csv.Read())
                return false;
        }
        catch (CsvFormatException tooLong)
        {
            Line = linesBefore + tooLong.LineNumber;
            if (!options.Rejects)
                throw RowTooLong();
            SetAsideOpenQuote();
            return true;
        }

        Line = linesBefore + csv.LineNumber;
        Count = csv.FieldCount;
        if (Fault is not null && csv.RawRecord.ContainsAny((byte)'\r', (byte)'\n'))
        {
            SetAsideOpenQuote();
            return true;
        }

        if (!guard.Accepts(csv.RawRecord, Line))
            Fault = Utf8Guard.Fault;
        if (Count > Limits.FileColumns)
            throw TooManyCells();
        if (declaresDelimiter && Line == 1)
            return Read();
        return true;
    }

    public override void Rewind()
    {
        Close();
        linesBefore = 0;
        bytesBefore = 0;
        Line = 0;
        Count = 0;
    }

    public override string Content() => csv is null ? brokenLine : guard.DecodeToString(csv.RawRecord);

    public override void Dispose() => Close();

    // Athena writes OMOP's vocabulary with tabs and no quoting, so a quote in it is part of a name.
    private static bool IsOmopVocabulary(ReadOnlySpan<byte> head)
    {
        ReadOnlySpan<byte> start = "concept_id\tconcept_name\t"u8;
        return head.Length > start.Length && Ascii.EqualsIgnoreCase(head[..start.Length], start);
    }

    private CsvReader Open(CsvMode mode, bool skipsEmptyLines)
    {
        var settings = new CsvReaderOptions
        {
            Separator = Delimiter,
            Mode = mode,
            HasHeader = false,
            SkipEmptyLines = skipsEmptyLines,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MaxRecordSize = Limits.RowBytes,
            IncludeValuesInExceptions = false,
            OnMalformedRecord = record => RecordFault(record.Reason),
        };
        return CsvReader.Create(TextEncodings.OpenUtf8(File, options.Encoding, bytesBefore), settings);
    }

    private void Close()
    {
        csv?.Dispose();
        csv = null;
    }

    private void RecordFault(CsvMalformedReason reason)
    {
        // A quote within an unquoted cell is part of its text, as in 5'10".
        if (reason == CsvMalformedReason.StrayQuote)
            Fault = null;
        else
            Fault = reason == CsvMalformedReason.TextAfterClosingQuote ? TextAfterQuote : OpenQuote;
    }

    // An open quote swallows the lines after it. Only its own line is at fault, so reading starts afresh on the next.
    private void SetAsideOpenQuote()
    {
        Count = 0;
        Fault = OpenQuote;
        using CsvReader lines = Open(CsvMode.NoEscape, skipsEmptyLines: false);
        try
        {
            while (lines.Read())
            {
                if (linesBefore + lines.LineNumber >= Line)
                    break;
            }

            brokenLine = guard.DecodeToString(lines.RawRecord);
            bytesBefore += lines.ByteOffset + lines.RawRecord.Length;
        }
        catch (CsvFormatException)
        {
            throw RowTooLong();
        }

        // The next reader starts on this line's own line end.
        linesBefore = Line - 1;
        Close();
    }

    private DynRdException RowTooLong() =>
        new(
            $"{Name} line {Line} starts a row longer than {Limits.RowSize}, the limit. Look there for a quote that is "
                + $"never closed."
        );

    private DynRdException TooManyCells() =>
        new(
            $"{Name} line {Line} has more than {Wording.Count(Limits.FileColumns, "cell")}, the limit. Check its line "
                + $"ends."
        );
}
