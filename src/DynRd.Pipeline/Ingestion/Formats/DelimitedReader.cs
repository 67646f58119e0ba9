using System.Text;
using CsvHelper;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>The rows of CSV and its kin, in any encoding and with any line ends. Empty lines and a <c>sep=</c> line are passed over.</summary>
internal sealed class DelimitedReader : RowReader
{
    private const string OpenQuote =
        "opens a quote that is never closed. Close it, or double a quote that belongs to the text";

    private readonly string? encoding;
    private readonly bool declaresDelimiter,
        resumes,
        unquoted;
    private readonly Utf8Guard guard;
    private CsvReader? csv;
    private long linesBefore,
        bytesBefore;
    private string? brokenLine;

    public DelimitedReader(InputFile file, ReadOptions options)
        : base(file)
    {
        (encoding, resumes) = (options.Encoding, options.Rejects);
        guard = new(file, mustBeUtf8: encoding is not null, Notes);
        using Stream text = TextEncodings.OpenUtf8(file, encoding);
        byte[] head = InputFile.ReadHead(text);
        char? declared = Delimiters.Declared(head);
        declaresDelimiter = declared is not null;

        // Athena writes OMOP's vocabulary with tabs and no quoting, so a quote in it is part of a name.
        ReadOnlySpan<byte> vocabulary = "concept_id\tconcept_name\t"u8;
        unquoted =
            head.Length > vocabulary.Length && Ascii.EqualsIgnoreCase(head.AsSpan(0, vocabulary.Length), vocabulary);
        Delimiter = options.Delimiter ?? declared ?? (unquoted ? '\t' : Delimiters.Detect(head));
    }

    public char Delimiter { get; }

    public override FileFormat Format => FileFormats.Csv;

    public override Cell this[int column] => new(Span(column));

    /// <summary>A cell as UTF-8, without quotes or spaces around it; empty for a column that the row lacks, or -1.</summary>
    public ReadOnlySpan<byte> Span(int column) =>
        (uint)column >= (uint)Count
            ? default
            : Cell.Trim(guard.IsCodePage ? guard.Decode(csv!.GetSpan(column)) : csv!.GetSpan(column));

    public string Text(int column) => Encoding.UTF8.GetString(Span(column));

    public override bool TryPlainNumber(int column, out double number)
    {
        number = 0;

        // CsvHelper takes any comma for a thousands mark, and would read 1,5 as 15.
        return column < Count
            && !csv!.GetSpan(column).Contains((byte)',')
            && csv.TryParse(column, out number)
            && double.IsFinite(number);
    }

    public override bool Read()
    {
        csv ??= Open(unquoted ? CsvMode.NoEscape : CsvMode.Rfc4180, skipsEmpty: true);
        (Fault, brokenLine) = (null, null);
        try
        {
            if (!csv.Read())
                return false;
        }
        catch (CsvFormatException fault)
        {
            Line = linesBefore + fault.LineNumber;
            return Abandon(null);
        }

        (Line, Count) = (linesBefore + csv.LineNumber, csv.FieldCount);
        if (Fault is not null && csv.RawRecord.ContainsAny((byte)'\r', (byte)'\n'))
            return Abandon(OpenQuote);
        if (!guard.Accepts(csv.RawRecord, Line))
            Fault = Utf8Guard.Fault;
        if (Count > Limits.FileColumns)
        {
            throw new DynRdException(
                $"{Name} line {Line} has more than {Wording.Count(Limits.FileColumns, "cell")}, the limit. "
                    + "Check its line ends."
            );
        }

        return !(declaresDelimiter && Line == 1) || Read();
    }

    public override void Rewind()
    {
        Dispose();
        (linesBefore, bytesBefore, Line, Count) = (0, 0, 0, 0);
    }

    public override string Content() => brokenLine ?? Encoding.UTF8.GetString(guard.Decode(csv!.RawRecord));

    public override void Dispose()
    {
        csv?.Dispose();
        csv = null;
    }

    private CsvReader Open(CsvMode mode, bool skipsEmpty) =>
        CsvReader.Create(
            TextEncodings.OpenUtf8(File, encoding, bytesBefore),
            new CsvReaderOptions
            {
                Separator = Delimiter,
                Mode = mode,
                HasHeader = false,
                SkipEmptyLines = skipsEmpty,
                TrimWhitespace = true,
                TrackLineNumbers = true,
                MaxRecordSize = Limits.RowBytes,
                IncludeValuesInExceptions = false,
                OnMalformedRecord = record =>
                    Fault = record.Reason switch
                    {
                        CsvMalformedReason.StrayQuote => (Message?)null,
                        CsvMalformedReason.TextAfterClosingQuote =>
                            "has text after a closing quote. Close each quote, and double a quote that belongs to the text",
                        _ => OpenQuote,
                    },
            }
        );

    // An open quote swallows the lines after it. Only its own line is at fault, so reading starts afresh on the next.
    private bool Abandon(string? fault)
    {
        DynRdException TooLong() =>
            new(
                $"{Name} line {Line} starts a row longer than {Limits.Row}, the limit. Look there for a quote that is never closed."
            );
        (Count, Fault, brokenLine) = (0, OpenQuote, "");
        if (!resumes && fault is null)
            throw TooLong();

        using CsvReader lines = Open(CsvMode.NoEscape, skipsEmpty: false);
        try
        {
            while (lines.Read() && linesBefore + lines.LineNumber < Line) { }

            brokenLine = Encoding.UTF8.GetString(guard.Decode(lines.RawRecord));
            bytesBefore += lines.ByteOffset + lines.RawRecord.Length;
        }
        catch (CsvFormatException)
        {
            throw TooLong();
        }

        // The new reader starts on this line's own line end.
        linesBefore = Line - 1;
        Dispose();
        return true;
    }
}
