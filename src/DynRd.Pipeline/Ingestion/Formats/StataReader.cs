using System.Text;
using System.Text.Unicode;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>
/// The records of a Stata .dta file. All 27 missing codes are missing, and a labelled value is its number.
/// </summary>
internal sealed class StataReader : RowReader
{
    private const int BufferBytes = 64 << 10;

    // The top of each type's range holds the missing codes: first . and then .a to .z.
    private const sbyte MissingByte = 101;
    private const short MissingInt = 32_741;
    private const int MissingLong = 2_147_483_621;
    private const int MissingFloatBits = 0x7F00_0000;
    private const long MissingDoubleBits = 0x7FE0_0000_0000_0000;

    private readonly Stream content;
    private readonly StataStream stream;
    private readonly StataLayout layout;
    private readonly StataLongTexts longTexts;
    private readonly Encoding? namedEncoding;
    private readonly TextCells texts = new();
    private readonly byte[] record;
    private bool hasGuessedEncoding;

    private StataReader(InputFile file, Stream content, ReadOptions options)
        : base(file)
    {
        this.content = content;
        stream = new StataStream(file, content);
        layout = new StataLayout(stream);
        longTexts = new StataLongTexts(file, stream, layout);
        namedEncoding = options.Encoding is null ? null : Encoding.GetEncoding(options.Encoding);
        record = new byte[layout.RecordBytes];
        Columns = [.. layout.Variables.Select(variable => Text(variable.Name).ToString())];
        if (layout.Variables.Any(variable => variable.TimeUnit == StataTimeUnit.MillisecondsWithLeapSeconds))
            Notes.Add(FileNotes.LeapSeconds(file.Name));
        Rewind();
    }

    public override FileFormat Format => FileFormats.Stata;

    public override IReadOnlyList<string> Columns { get; }

    public override Cell this[int column]
    {
        get
        {
            StataVariable variable = layout.Variables[column];
            ReadOnlySpan<byte> bytes = record.AsSpan(variable.Offset, variable.Width);
            return variable.Type switch
            {
                StataType.Text => Text(StataStream.BeforeZero(bytes)),
                StataType.LongText => LongText(bytes),
                _ => NumberOrDate(variable, stream.ToNumber(bytes)),
            };
        }
    }

    public static RowReader Open(InputFile file, ReadOptions options)
    {
        var content = new BufferedStream(file.OpenSeekable(), BufferBytes);
        try
        {
            return new StataReader(file, content, options);
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }

    public override bool Read()
    {
        if (Line >= layout.Records)
            return false;
        content.ReadExactly(record);
        texts.Clear();
        Line++;
        Count = layout.Variables.Length;
        return true;
    }

    public override void Rewind()
    {
        content.Position = layout.DataStart;
        Line = 0;
    }

    public override void Dispose()
    {
        content.Dispose();
        longTexts.Dispose();
    }

    private static Cell Number(StataType type, long bits) =>
        type switch
        {
            StataType.Byte when (sbyte)bits < MissingByte => Cell.Of((sbyte)bits),
            StataType.Int when (short)bits < MissingInt => Cell.Of((short)bits),
            StataType.Long when (int)bits < MissingLong => Cell.Of((int)bits),
            StataType.Float when (int)bits < MissingFloatBits => Cell.Of(BitConverter.Int32BitsToSingle((int)bits)),
            StataType.Double when bits < MissingDoubleBits => Cell.Of(BitConverter.Int64BitsToDouble(bits)),
            _ => default,
        };

    private Cell NumberOrDate(StataVariable variable, long bits)
    {
        Cell number = Number(variable.Type, bits);
        if (variable.TimeUnit == StataTimeUnit.None || number.IsEmpty)
            return number;
        return variable.DateOf(number.Real) is { } date ? texts.Of(new Moment(date)) : number;
    }

    // Formats before 118 do not say what their encoding is.
    private Cell Text(ReadOnlySpan<byte> bytes)
    {
        if (Ascii.IsValid(bytes))
            return new Cell(Cell.Trim(bytes));
        if (namedEncoding is not null)
            return texts.Of(namedEncoding.GetString(bytes));
        if (Utf8.IsValid(bytes))
            return new Cell(Cell.Trim(bytes));

        if (!hasGuessedEncoding)
            Notes.Add(FileNotes.CodePage(Name, Place, Line));
        hasGuessedEncoding = true;
        return texts.Of(TextEncodings.Western.GetString(bytes));
    }

    private Cell LongText(ReadOnlySpan<byte> reference)
    {
        (byte[] bytes, bool isBinary) = longTexts.Read(reference);
        return isBinary && bytes.Contains((byte)0)
            ? texts.Of(Convert.ToHexString(bytes))
            : Text(StataStream.BeforeZero(bytes));
    }
}
