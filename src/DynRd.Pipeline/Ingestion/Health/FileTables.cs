using System.Text.RegularExpressions;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health.Csv;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>One table of an extract, and where its file has it.</summary>
/// <param name="Format">The extract's format.</param>
/// <param name="Kind">Which of its tables this is.</param>
/// <param name="Sheet">Null unless the file is a workbook.</param>
/// <param name="HeaderLine">0 where the file declares its columns.</param>
internal sealed record FoundTable(ExtractFormat Format, TableKind Kind, string? Sheet, long HeaderLine);

/// <summary>The tables of an extract in one file. Only a workbook can have several, one on each sheet.</summary>
internal sealed partial class FileTables
{
    /// <summary>More than the titles above any export's header.</summary>
    private const int RowsToSearch = 30;

    private readonly FileFormat storage;
    private readonly string[] unreadSheets = [];

    public FileTables(InputFile input, FileFormat storage, ReadOptions options)
    {
        this.storage = storage;
        using RowReader rows = storage.OpenReader(input, options with { Rejects = true });
        if (rows is not ExcelReader book || options.Sheet is not null)
        {
            Search(rows, options);
            return;
        }

        foreach (string sheet in book.Sheets.Visible)
        {
            book.MoveTo(sheet);
            Search(book, options);
        }

        unreadSheets = [.. book.Sheets.Filled.Where(sheet => !Tables.Exists(table => table.Sheet == sheet))];
    }

    /// <summary>They are all of the format of the first.</summary>
    public List<FoundTable> Tables { get; } = [];

    /// <exception cref="DynRdException">The tables are several exports of a device.</exception>
    public void Read(FoundTable[] tables, FileVisit visit, ExtractWriter writer)
    {
        if (tables is [{ Format.IsDevice: true }, _, ..])
        {
            throw new DynRdException(
                $"{visit.Name} has exports on several sheets, which may be copies or other people's. Save each in a "
                    + $"file of its own, or choose one with {Advice.Option("sheet")}."
            );
        }

        if (unreadSheets.Length > 0 && !tables[0].Kind.IsDictionary)
            visit.Notes.Add(RecordNotes.UnreadSheets(visit.Name, ColumnNames.List(unreadSheets)));
        using RowReader rows = storage.OpenReader(visit.Input, visit.Options with { Sheet = tables[0].Sheet });
        foreach (FoundTable table in tables)
        {
            if (rows is ExcelReader book)
                book.MoveTo(table.Sheet!);
            table.Kind.Read(new ExtractTable(visit, rows, table.HeaderLine), writer);
        }

        visit.Notes.AddRange(rows.Notes);
    }

    /// <summary>That of its sheet or file; or of its folder, for a piece of a table.</summary>
    private static string NameOf(RowReader rows)
    {
        if (rows is ExcelReader { Sheets.Filled.Count: > 1 } book)
            return book.Sheet;
        string stem = FileVisit.Stem(rows.File.Name);
        string? folder = Path.GetFileName(Path.GetDirectoryName(rows.File.Path));
        return PieceName().IsMatch(stem) ? folder ?? stem : stem;
    }

    /// <summary>As Spark, DuckDB and BigQuery name them: part-00000, data_0 and 000000000000.</summary>
    [GeneratedRegex("^(part|data_[0-9]|[0-9_]+$)", RegexOptions.IgnoreCase)]
    private static partial Regex PieceName();

    /// <summary>
    /// No export has a row too long to read above its header. So text that has one is some other table, such as OMOP's
    /// NOTE, and must not stop the load.
    /// </summary>
    private static bool ReadsOn(RowReader rows, int rowsSeen)
    {
        try
        {
            return rows.Read();
        }
        catch (DynRdException) when (rowsSeen > 0 && rows is DelimitedReader)
        {
            return false;
        }
    }

    private void Search(RowReader rows, ReadOptions options)
    {
        if (rows.Columns is { } declared)
        {
            TryAdd(rows, [.. declared], line: 0);
            return;
        }

        long mostRows = RowsToSearch + (options.HeaderRow ?? 0);
        for (int seen = 0; seen < mostRows && ReadsOn(rows, seen); seen++)
        {
            bool mayBeHeader = options.HeaderRow is null || options.HeaderRow == rows.Line;
            if (mayBeHeader && TryAdd(rows, rows.Texts(), rows.Line))
                return;
        }
    }

    private bool TryAdd(RowReader rows, string[] cells, long line)
    {
        var header = new Headings(cells);
        string name = NameOf(rows).ToLowerInvariant();
        foreach (ExtractFormat format in Tables.Count == 0 ? ExtractFormat.All : [Tables[0].Format])
        {
            if (format.Tables.FirstOrDefault(kind => kind.Matches(header, name)) is { } found)
            {
                Tables.Add(new FoundTable(format, found, rows.Sheet, line));
                return true;
            }
        }

        return false;
    }
}
