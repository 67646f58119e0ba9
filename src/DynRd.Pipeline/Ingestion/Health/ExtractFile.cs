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
    /// <summary>More than the titles above any export's header.</summary>
    private const int RowsToSearch = 30;

    public bool IsDelimited { get; private init; }

    /// <summary>Whether it holds <see cref="Terms"/> for the other files, and no patients.</summary>
    public bool IsDictionary { get; private init; }

    /// <summary>Tells from its first lines which part of an extract a file is; null if it is none.</summary>
    public static ExtractFile? Recognise(InputFile input, ReadOptions options)
    {
        byte[] start;
        using (Stream text = TextEncodings.OpenUtf8(input, options.Encoding))
            start = InputFile.ReadHead(text);
        bool isJson = start.AsSpan().TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..];
        return isJson ? RecogniseJson(input, start) : RecogniseDelimited(input, options);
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

    private static ExtractFile? RecogniseDelimited(InputFile input, ReadOptions options)
    {
        using var rows = new DelimitedReader(input, options with { Rejects = true });
        long mostRows = RowsToSearch + (options.HeaderRow ?? 0);
        for (int seen = 0; seen < mostRows && rows.Read(); seen++)
        {
            bool mayBeHeader = options.HeaderRow is null || options.HeaderRow == rows.Line;
            if (mayBeHeader && RecogniseHeader(input, new Headings(rows.Texts()), rows.Line) is { } file)
                return file;
        }

        return null;
    }

    private static ExtractFile? RecogniseHeader(InputFile input, Headings header, long line)
    {
        string name = FileVisit.Stem(input.Name).ToLowerInvariant();
        foreach (ExtractFormat format in ExtractFormat.All)
        {
            if (format.Tables.FirstOrDefault(kind => kind.Matches(header, name)) is { } found)
                return Delimited(input, format, found, line);
        }

        return null;
    }

    private static ExtractFile Delimited(InputFile input, ExtractFormat format, TableKind kind, long headerLine)
    {
        void Read(FileVisit visit, ExtractWriter writer)
        {
            using var table = new ExtractTable(visit, headerLine);
            kind.Read(table, writer);
        }

        return new ExtractFile(input, format, Read) { IsDelimited = true, IsDictionary = kind.IsDictionary };
    }
}
