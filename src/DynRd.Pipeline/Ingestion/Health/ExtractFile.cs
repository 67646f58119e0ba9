using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health.Csv;
using DynRd.Pipeline.Ingestion.Health.Fhir;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>A file, and which part of an extract its first lines show it to be.</summary>
/// <param name="Input">The file.</param>
/// <param name="Format">Null if it is no part of one.</param>
/// <param name="Kind">For delimited files.</param>
/// <param name="HeaderLine">For delimited files.</param>
internal sealed record ExtractFile(InputFile Input, HealthFormat? Format, FileKind? Kind = null, long HeaderLine = 0)
{
    private const int RowsToSearch = 30;

    public bool IsDictionary => Kind?.IsDictionary == true;

    /// <summary>A file's name without its folder and endings.</summary>
    public static string Stem(string path) => Path.GetFileNameWithoutExtension(WithoutGzip(path));

    public static ExtractFile Recognise(InputFile input, ReadOptions options)
    {
        using (Stream text = TextEncodings.OpenUtf8(input, options.Encoding))
        {
            if (InputFile.ReadHead(text).AsSpan().TrimStart(" \t\r\n"u8) is [(byte)'{' or (byte)'[', ..] json)
                return new(input, json.IndexOf("\"resourceType\""u8) >= 0 ? HealthFormat.Fhir : null);
        }

        string name = Stem(input.Name).ToLowerInvariant();
        using var rows = new DelimitedReader(input, options with { Rejects = true });
        for (int seen = 0; seen < RowsToSearch + (options.HeaderRow ?? 0) && rows.Read(); seen++)
        {
            var header = new Headings(rows.Texts());
            if (
                rows.Line == (options.HeaderRow ?? rows.Line)
                && FileKind.All.FirstOrDefault(kind => kind.Matches(header, name)) is { } found
            )
            {
                return new(input, found.Format, found, rows.Line);
            }
        }

        return new(input, null);
    }

    public void Read(FileVisit visit, ExtractWriter writer)
    {
        if (Kind is null)
        {
            new FhirReader(visit, writer).Read();
            return;
        }

        using var table = new ExtractTable(visit, HeaderLine);
        Kind.Read(table, writer);
    }

    public static string WithoutGzip(string path) =>
        path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
}
