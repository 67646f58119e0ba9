using System.Globalization;
using System.IO.Compression;
using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>
/// The rows of one sheet of an .xlsx, .xlsb or .xls workbook. A formula gives the value that was last saved.
/// </summary>
internal sealed class ExcelReader : RowReader
{
    /// <summary>Number formats up to this index are Excel's own, and none of them pads with zeros.</summary>
    private const int LastBuiltInFormat = 49;

    private readonly IExcelDataReader book;
    private readonly TextCells texts = new();
    private int sheetIndex;

    private ExcelReader(InputFile file, IExcelDataReader book, string? wantedSheet)
        : base(file)
    {
        this.book = book;
        Sheets = new ExcelSheets(file.Name, book);
        sheetIndex = wantedSheet is null ? Sheets.ChooseDefault(Notes) : Sheets.Find(wantedSheet);
        Rewind();
    }

    public ExcelSheets Sheets { get; }

    public override FileFormat Format => FileFormats.Excel;

    public override string Name => Sheets.Names.Count > 1 ? $"{File.Name} (sheet {Sheet})" : File.Name;

    public override string Sheet => Sheets.Names[sheetIndex];

    public override Cell this[int column] => column < Count ? CellAt(column) : default;

    public static RowReader Open(InputFile file, ReadOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Stream content = file.OpenSeekable();
        try
        {
            bool isZip = content.ReadByte() == 'P';
            if (isZip)
                CheckArchive(file, content);
            content.Position = 0;
            return new ExcelReader(file, ExcelReaderFactory.CreateReader(content), options.Sheet);
        }
        catch (Exception fault)
        {
            content.Dispose();
            if (fault is InvalidPasswordException)
                throw new DynRdException($"{file.Name} is protected by a password. Save a copy without one.");
            if (ReaderFaults.IsDamage(fault))
                throw Damaged(file);
            throw;
        }
    }

    public override bool Read()
    {
        try
        {
            bool found = book.Read();
            texts.Clear();
            Line++;
            Count = found ? book.FieldCount : 0;
            if (Count > Limits.FileColumns)
                throw ReaderFaults.TooWide(File);
            return found;
        }
        catch (Exception fault) when (ReaderFaults.IsDamage(fault))
        {
            throw Damaged(File);
        }
    }

    /// <summary>Goes to before the first row of another sheet.</summary>
    public void MoveTo(string sheet)
    {
        sheetIndex = Sheets.Find(sheet);
        Rewind();
    }

    public override void Rewind()
    {
        book.Reset();
        for (int skipped = 0; skipped < sheetIndex; skipped++)
            book.NextResult();
        Line = 0;
        Count = 0;
    }

    public override void Dispose() => book.Dispose();

    private static DynRdException Damaged(InputFile file) =>
        new(
            $"{file.Name} is a damaged or incomplete workbook. Copy it again, or open it in Excel and save it as "
                + $".xlsx or CSV."
        );

    private static void CheckArchive(InputFile file, Stream content)
    {
        using var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);
        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
        {
            throw new DynRdException(
                $"{file.Name} is a zip archive or an OpenDocument file, not an Excel workbook. Unpack it, or save it "
                    + $"as .xlsx or CSV."
            );
        }

        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.Unpacked(file.Length))
            throw new DynRdException(Limits.UnpacksTooFar(file.Name, "save it as CSV"));
    }

    private Cell CellAt(int column) =>
        book.GetValue(column) switch
        {
            null => default,
            string text => texts.Of(text),
            double number => NumberAt(column, number),
            int number => NumberAt(column, number),
            bool truth => Cell.Of(truth),

            // Excel has no day before 1900: such a value is a time of day.
            DateTime { Year: < 1900 } time => texts.Of(time.ToString("HH:mm:ss", CultureInfo.InvariantCulture)),
            DateTime date => texts.Of(new Moment(date)),
            var other => texts.Of(Convert.ToString(other, CultureInfo.InvariantCulture)),
        };

    // An id shown as 00123 is the number 123 under the format 00000.
    private Cell NumberAt(int column, double number)
    {
        bool mayBeId = number >= 0 && double.IsInteger(number);
        if (mayBeId && ZeroPaddingAt(column) is { } format)
            return texts.Of(number.ToString(format, CultureInfo.InvariantCulture));
        return Cell.Of(number);
    }

    private string? ZeroPaddingAt(int column)
    {
        if (book.GetNumberFormatIndex(column) <= LastBuiltInFormat)
            return null;
        string? format = book.GetNumberFormatString(column);
        return format is { Length: > 1 } && !format.AsSpan().ContainsAnyExcept('0') ? format : null;
    }
}
