using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>The records of a Stata .dta file. All 27 missing codes are missing, and a labelled value is its number.</summary>
internal sealed class StataReader : TypedRowReader
{
    private static readonly DateTime Epoch = new(1960, 1, 1);

    private readonly Stream content;
    private readonly StataLayout layout;
    private readonly Encoding? named;
    private readonly byte[] record;
    private Stream? longTexts;
    private bool guessed;

    private StataReader(InputFile file, Stream content, ReadOptions options)
        : base(file)
    {
        (this.content, layout) = (content, new(file, content));
        named = options.Encoding is null ? null : Encoding.GetEncoding(options.Encoding);
        record = new byte[layout.RecordBytes];
        Columns = [.. layout.Variables.Select(variable => Text(variable.Name).ToString())];
        if (Array.Exists(layout.Variables, variable => variable.TimeUnit == 'C'))
        {
            Notes.Add(
                new(
                    "leap-seconds",
                    $"{file.Name} has times that count leap seconds (%tC), which were kept as numbers. "
                        + "Convert them with cofC()."
                )
            );
        }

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
            if (variable.Type is StataType.Text or StataType.LongText)
                return variable.Type == StataType.Text ? Text(StataLayout.BeforeZero(bytes)) : LongText(bytes);

            // The top of each type's range holds the missing codes: . and .a to .z.
            long bits = layout.Unsigned(bytes);
            Cell number = variable.Type switch
            {
                StataType.Byte when (sbyte)bits <= 100 => Of((sbyte)bits),
                StataType.Int when (short)bits <= 32_740 => Of((short)bits),
                StataType.Long when (int)bits <= 2_147_483_620 => Of((int)bits),
                StataType.Float when (int)bits < 0x7F00_0000 => Of(BitConverter.Int32BitsToSingle((int)bits)),
                StataType.Double when bits < 0x7FE0_0000_0000_0000 => Of(BitConverter.Int64BitsToDouble(bits)),
                _ => default,
            };
            return variable.TimeUnit != '\0' && !number.IsEmpty && Date(variable.TimeUnit, number.Real) is { } date
                ? Of(new Moment(date))
                : number;
        }
    }

    public static RowReader Open(InputFile file, ReadOptions options)
    {
        var content = new BufferedStream(file.OpenSeekable(), 1 << 16);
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
        StartRow(Line + 1, layout.Variables.Length);
        return true;
    }

    public override void Rewind() => (content.Position, Line) = (layout.DataStart, 0);

    public override void Dispose()
    {
        content.Dispose();
        longTexts?.Dispose();
    }

    // Weeks (52 to every year), half-years and years stay numbers: they already count periods evenly.
    private static DateTime? Date(char unit, double count) =>
        unit switch
        {
            'c' when Math.Abs(count) < 6e13 => Epoch.AddTicks((long)Math.Round(count) * TimeSpan.TicksPerMillisecond),
            'd' when Math.Abs(count) < 700_000 => Epoch.AddDays(Math.Floor(count)),
            'm' when Math.Abs(count) < 23_000 => Epoch.AddMonths((int)Math.Floor(count)),
            'q' when Math.Abs(count) < 7_600 => Epoch.AddMonths(3 * (int)Math.Floor(count)),
            _ => null,
        };

    // Formats before 118 do not say what their encoding is.
    private Cell Text(ReadOnlySpan<byte> bytes)
    {
        if (Ascii.IsValid(bytes) || (named is null && System.Text.Unicode.Utf8.IsValid(bytes)))
            return new(Cell.Trim(bytes));
        if (named is null && !guessed)
            Notes.Add(Utf8Guard.CodePageNote(File, $"record {Line}"));
        guessed = true;
        return Of((named ?? TextEncodings.Western).GetString(bytes));
    }

    private Cell LongText(ReadOnlySpan<byte> reference)
    {
        int split = layout.Release switch
        {
            117 => 4,
            118 => 2,
            _ => 3,
        };
        (long variable, long first) = (layout.Unsigned(reference[..split]), layout.Unsigned(reference[split..]));
        if (variable == 0 && first == 0)
            return default;
        if (!layout.LongTexts.TryGetValue((variable, first), out (long Start, int Length, bool IsBinary) place))
            throw layout.Damaged();
        byte[] bytes = new byte[place.Length];
        (longTexts ??= File.OpenSeekable()).Position = place.Start;
        longTexts.ReadExactly(bytes);
        return place.IsBinary && bytes.Contains((byte)0)
            ? Of(Convert.ToHexString(bytes))
            : Text(StataLayout.BeforeZero(bytes));
    }
}
