using DynRd.Pipeline.Ingestion.Files;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>Tells a file's format from its content, and opens its reader.</summary>
internal static class FileFormats
{
    public static bool HasKnownExtension(string path) =>
        Extension(path)
            is ".csv"
                or ".tsv"
                or ".tab"
                or ".psv"
                or ".txt"
                or ".xlsx"
                or ".xlsm"
                or ".xlsb"
                or ".xls"
                or ".parquet"
                or ".pq"
                or ".jsonl"
                or ".ndjson"
                or ".dta";

    /// <exception cref="DynRdException">The file is of a kind that is not read.</exception>
    public static FileFormat Of(InputFile file, ReadOptions options) =>
        options.FileFormat ?? Detect(file, options.Encoding);

    // Each format is opened in a method of its own, so that only its own library is loaded.
    public static RowReader Open(InputFile file, ReadOptions options)
    {
        if (options.Patient is not null)
        {
            throw new OptionsException(
                "--patient is for loading Dexcom and Libre exports. An estimate's column of patients is named by --unit."
            );
        }

        FileFormat format = Of(file, options);
        if (options.Sheet is not null && format != FileFormat.Excel)
            throw new DynRdException($"{file.Name} is not a workbook, so it has no sheets. Leave out --sheet.");
        return format switch
        {
            FileFormat.Csv => new DelimitedReader(file, options),
            FileFormat.Excel => ExcelReader.Open(file, options),
            FileFormat.Parquet => ParquetRows.Open(file),
            FileFormat.Jsonl => JsonLinesReader.Open(file, options),
            _ => StataReader.Open(file, options),
        };
    }

    private static string Extension(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path)
            .ToLowerInvariant();

    private static FileFormat Detect(InputFile file, string? encoding)
    {
        ReadOnlySpan<byte> head = file.Head();
        if (head.IsEmpty)
            throw new DynRdException($"{file.Name} is empty. Export it again.");
        if (head.StartsWith("PAR1"u8) && head.Contains((byte)0))
            return FileFormat.Parquet;
        if (head.StartsWith("<stata_dta>"u8) || head is [>= 102 and <= 115, 1 or 2, 1, ..])
            return FileFormat.Stata;
        if (head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return FileFormat.Excel;

        using (Stream content = TextEncodings.OpenUtf8(file, encoding))
            head = InputFile.ReadHead(content).AsSpan().TrimStart(" \t\r\n"u8);
        string? foreign =
            head.StartsWith("SQLite format 3"u8) ? "a SQLite database"
            : head.StartsWith("<?xml"u8)
            || head.StartsWith("<html"u8)
            || head.StartsWith("<!DOCTYPE"u8)
            || head.StartsWith("<table"u8)
                ? "XML or a web page"
            : head.StartsWith("%PDF"u8) ? "a PDF document"
            : IsBinary(head) ? "neither text nor a binary format that DynRd knows"
            : null;
        if (foreign is not null)
        {
            throw new DynRdException(
                $"{file.Name} is {foreign}. Save it as CSV, Excel, Parquet, JSON Lines or Stata, "
                    + "or name its format with --file-format."
            );
        }

        // A comment or a code fence above JSON must not make it pass for CSV.
        while (head is [(byte)'#' or (byte)'/' or (byte)'`', ..] && head.IndexOf((byte)'\n') is > 0 and int end)
            head = head[end..].TrimStart(" \t\r\n"u8);
        ReadOnlySpan<byte> inside = head.IsEmpty ? head : head[1..].TrimStart(" \t\r\n"u8);
        return
            (head is [(byte)'{', ..] && inside is [(byte)'"' or (byte)'}', ..])
            || (head is [(byte)'[', ..] && inside is [(byte)'{', ..])
            ? FileFormat.Jsonl
            : FileFormat.Csv;
    }

    // A name may have a stray control character, but hardly three.
    private static bool IsBinary(ReadOnlySpan<byte> head)
    {
        int controls = 0;
        foreach (byte next in head[..Math.Min(head.Length, 512)])
            controls += next is (> 0 and < 9) or (> 13 and < 26) ? 1 : 0;
        return controls > 2 || head is [0, ..];
    }
}
