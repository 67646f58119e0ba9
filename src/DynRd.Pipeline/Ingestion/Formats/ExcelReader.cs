using System.Globalization;
using System.IO.Compression;
using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>The rows of one sheet of an .xlsx, .xlsb or .xls workbook. A formula gives the value that was last saved.</summary>
internal sealed class ExcelReader : TypedRowReader
{
    private readonly IExcelDataReader book;
    private readonly string[] sheets;
    private readonly int sheet;

    private ExcelReader(InputFile file, IExcelDataReader book, string? wanted)
        : base(file)
    {
        this.book = book;
        List<(string Name, bool Visible, int Rows, int Columns)> found = [];
        do found.Add((book.Name, book.VisibleState is null or "visible", book.RowCount, book.FieldCount));
        while (book.NextResult());
        sheets = [.. found.Select(each => each.Name)];

        if (wanted is null)
        {
            // A cover sheet has one column or one row.
            int[] tables =
            [
                .. Enumerable.Range(0, found.Count).Where(i => found[i] is { Visible: true, Rows: > 1, Columns: > 1 }),
            ];
            sheet = tables is [var first, ..]
                ? first
                : Math.Max(0, found.FindIndex(each => each is { Visible: true, Rows: > 0 }));
            if (found.Count(each => each.Rows > 0) > 1)
            {
                Notes.Add(
                    new(
                        "sheet",
                        $"{file.Name} has the sheets {ColumnNames.List(sheets)}; {sheets[sheet]} was read. "
                            + "Choose another with --sheet."
                    )
                );
            }
        }
        else
        {
            sheet =
                ColumnNames.Find([.. sheets.Select(ColumnNames.Tidy)], wanted) is >= 0 and int named ? named
                : int.TryParse(wanted, CultureInfo.InvariantCulture, out int number)
                && number >= 1
                && number <= sheets.Length
                    ? number - 1
                : throw new DynRdException(
                    $"{file.Name} has no sheet {wanted}. Give --sheet one of {ColumnNames.List(sheets)}."
                );
        }

        Rewind();
    }

    public override FileFormat Format => FileFormats.Excel;

    public override string Name => sheets.Length > 1 ? $"{File.Name} (sheet {Sheet})" : File.Name;

    public override string Sheet => sheets[sheet];

    public override Cell this[int column] =>
        column >= Count
            ? default
            : book.GetValue(column) switch
            {
                null => default,
                string letters => Of(letters),
                double number => Padded(column, number) is { } digits ? Of(digits) : Of(number),
                int number => Padded(column, number) is { } digits ? Of(digits) : Of(number),
                bool truth => Of(truth),

                // Excel has no day before 1900: such a value is a time of day.
                DateTime { Year: < 1900 } time => Of(time.ToString("HH:mm:ss", CultureInfo.InvariantCulture)),
                DateTime date => Of(new Moment(date)),
                var other => Of(Convert.ToString(other, CultureInfo.InvariantCulture)),
            };

    public static RowReader Open(InputFile file, ReadOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Stream content = file.OpenSeekable();
        try
        {
            RefuseOtherArchives(file, content);
            return new ExcelReader(file, ExcelReaderFactory.CreateReader(content), options.Sheet);
        }
        catch (Exception fault)
        {
            content.Dispose();
            if (fault is InvalidPasswordException)
                throw new DynRdException($"{file.Name} is protected by a password. Save a copy without one.");
            if (IsDamage(fault))
                throw Damaged(file);
            throw;
        }
    }

    public override bool Read()
    {
        try
        {
            bool found = book.Read();
            StartRow(Line + 1, found ? book.FieldCount : 0);
            return Count <= Limits.FileColumns ? found : throw TooWide(File);
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Damaged(File);
        }
    }

    public override void Rewind()
    {
        book.Reset();
        for (int skipped = 0; skipped < sheet; skipped++)
            book.NextResult();
        StartRow(0, 0);
    }

    public override void Dispose() => book.Dispose();

    private static DynRdException Damaged(InputFile file) =>
        new(
            $"{file.Name} is a damaged or incomplete workbook. Copy it again, or open it in Excel and save it as .xlsx or CSV."
        );

    private static void RefuseOtherArchives(InputFile file, Stream content)
    {
        if (content.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);
            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw new DynRdException(
                    $"{file.Name} is a zip archive or an OpenDocument file, not an Excel workbook. Unpack it, "
                        + "or save it as .xlsx or CSV."
                );
            }

            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.Unpacked(file.Length))
            {
                throw new DynRdException(
                    $"{file.Name} unpacks to more than {Limits.Unpacking}, the limit. If it is sound, save it as CSV."
                );
            }
        }

        content.Position = 0;
    }

    // An id shown as 00123 is the number 123 under the format 00000.
    private string? Padded(int column, double number) =>
        number >= 0
        && double.IsInteger(number)
        && book.GetNumberFormatIndex(column) > 49
        && book.GetNumberFormatString(column) is ['0', '0', ..] format
        && !format.AsSpan().ContainsAnyExcept('0')
            ? number.ToString(format, CultureInfo.InvariantCulture)
            : null;
}
