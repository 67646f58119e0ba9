using System.Buffers.Binary;
using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Formats;

internal enum StataType
{
    Text,
    LongText,
    Byte,
    Int,
    Long,
    Float,
    Double,
}

/// <param name="Name">As bytes, in the file's encoding.</param>
/// <param name="Type">How it is stored.</param>
/// <param name="Offset">Where it starts in a record.</param>
/// <param name="Width">Its bytes in a record.</param>
/// <param name="TimeUnit">The letter after %t in its display format, such as d for days; 0 unless it is a date.</param>
internal sealed record StataVariable(byte[] Name, StataType Type, int Offset, int Width, char TimeUnit);

/// <summary>The head of a .dta file of format 113 to 119, which says what the variables are and where the records start.</summary>
internal sealed class StataLayout
{
    private readonly InputFile file;
    private readonly Stream content;

    public StataLayout(InputFile file, Stream content)
    {
        (this.file, this.content) = (file, content);
        byte[] start = Bytes(4);
        Variables = start[0] == '<' ? ReadTagged() : ReadPlain(start);
        RecordBytes = Variables.Sum(variable => variable.Width);
        DataStart = content.Position;
        if (RecordBytes == 0 || Records < 0 || Records > (content.Length - DataStart) / RecordBytes)
            throw Damaged();
        if (Release >= 117)
        {
            content.Position += Records * RecordBytes;
            Expect("</data><strls>");
            ReadLongTexts();
        }
    }

    public int Release { get; private set; }

    public bool BigEndian { get; private set; }

    public long Records { get; private set; }

    public StataVariable[] Variables { get; }

    public int RecordBytes { get; }

    public long DataStart { get; }

    /// <summary>Where in the file each long text is, by the variable and record that first held it.</summary>
    public Dictionary<(long Variable, long Record), (long Start, int Length, bool IsBinary)> LongTexts { get; } = [];

    /// <summary>An unsigned number of up to eight bytes, in the file's byte order.</summary>
    public long Unsigned(ReadOnlySpan<byte> bytes)
    {
        Span<byte> padded = stackalloc byte[8];
        bytes.CopyTo(BigEndian ? padded[(8 - bytes.Length)..] : padded);
        return BigEndian ? BinaryPrimitives.ReadInt64BigEndian(padded) : BinaryPrimitives.ReadInt64LittleEndian(padded);
    }

    public static ReadOnlySpan<byte> BeforeZero(ReadOnlySpan<byte> text) =>
        text.IndexOf((byte)0) is >= 0 and int end ? text[..end] : text;

    public DynRdException Damaged() =>
        new($"{file.Name} is a damaged or incomplete Stata file. Copy or save it again.");

    private StataVariable[] ReadPlain(byte[] start)
    {
        (Release, BigEndian) = (start[0], start[1] == 1);
        if (Release is < 113 or > 115)
            throw OtherRelease();
        int count = (int)Number(2);
        Records = Number(4);
        Skip(81 + 18);
        byte[] types = Bytes(count),
            names = Bytes(count * 33);
        Skip(2 * (count + 1));
        byte[] formats = Bytes(count * (Release == 113 ? 12 : 49));
        Skip(count * (33 + 81));

        // Expansion fields end with one whose type and length are zero.
        for (long type = 1; type != 0; Skip(Number(4)))
            type = Number(1);
        return Describe(count, names, formats, i => types[i] switch
            {
                >= 1 and <= 244 => (StataType.Text, types[i]),
                251 => (StataType.Byte, 1),
                252 => (StataType.Int, 2),
                253 => (StataType.Long, 4),
                254 => (StataType.Float, 4),
                255 => (StataType.Double, 8),
                _ => throw Damaged(),
            });
    }

    private StataVariable[] ReadTagged()
    {
        content.Position = 0;
        Expect("<stata_dta><header><release>");
        Release = int.TryParse(Bytes(3), out int release) ? release : throw Damaged();
        if (Release is < 117 or > 119)
            throw OtherRelease();
        Expect("</release><byteorder>");
        BigEndian = Bytes(3)[0] == 'M';
        Expect("</byteorder><K>");
        long variables = Number(Release == 119 ? 4 : 2);
        int count = variables <= Limits.FileColumns ? (int)variables : throw Damaged();
        Expect("</K><N>");
        Records = Number(Release == 117 ? 4 : 8);
        Expect("</N><label>");
        Skip(Number(Release == 117 ? 1 : 2));
        Expect("</label><timestamp>");
        Skip(Number(1));

        // Some writers get the map wrong, so the sections are walked instead.
        Expect("</timestamp></header>");
        Section("map", 14 * 8);
        int nameBytes = Release == 117 ? 33 : 129;
        byte[] types = Section("variable_types", count * 2),
            names = Section("varnames", count * nameBytes);
        Section("sortlist", (count + 1) * (Release == 119 ? 4 : 2));
        byte[] formats = Section("formats", count * (Release == 117 ? 49 : 57));
        Section("value_label_names", count * nameBytes);
        Section("variable_labels", count * (Release == 117 ? 81 : 321));
        Expect("<characteristics>");
        while (Takes("<ch>"))
        {
            Skip(Number(4));
            Expect("</ch>");
        }

        Expect("</characteristics><data>");
        return Describe(count, names, formats, i => Unsigned(types.AsSpan(2 * i, 2)) switch
            {
                >= 1 and <= 2045 and var width => (StataType.Text, (int)width),
                32768 => (StataType.LongText, 8),
                65526 => (StataType.Double, 8),
                65527 => (StataType.Float, 4),
                65528 => (StataType.Long, 4),
                65529 => (StataType.Int, 2),
                65530 => (StataType.Byte, 1),
                _ => throw Damaged(),
            });
    }

    private static StataVariable[] Describe(
        int count,
        byte[] names,
        byte[] formats,
        Func<int, (StataType Type, int Width)> typeOf
    )
    {
        var variables = new StataVariable[count];
        for (int i = 0, offset = 0; i < count; offset += variables[i++].Width)
        {
            ReadOnlySpan<byte> Nth(byte[] all) => BeforeZero(all.AsSpan(i * (all.Length / count), all.Length / count));
            (StataType type, int width) = typeOf(i);
            char unit = Encoding.ASCII.GetString(Nth(formats)).TrimStart('%', '-') switch
            {
                ['t', var letter, ..] => letter,
                ['d', ..] => 'd',
                _ => '\0',
            };
            variables[i] = new(Nth(names).ToArray(), type, offset, width, unit);
        }

        return variables;
    }

    private void ReadLongTexts()
    {
        while (Takes("GSO"))
        {
            (long variable, long record, bool binary, long length) = (
                Number(4),
                Number(Release == 117 ? 4 : 8),
                Number(1) == 129,
                Number(4)
            );
            long start = content.Position;
            Skip(length);
            LongTexts[(variable, record)] =
                length <= Limits.RowBytes
                    ? (start, (int)length, binary)
                    : throw new DynRdException(
                        $"{file.Name} has a text longer than {Limits.Row}, the limit. Save it without that variable."
                    );
        }

        Expect("</strls>");
    }

    private DynRdException OtherRelease() =>
        new(
            $"{file.Name} is not in Stata's formats 113 to 119 (Stata 8 and later, without alias variables). Save it again with saveold, "
                + "version(14)."
        );

    private byte[] Section(string tag, int length)
    {
        Expect($"<{tag}>");
        byte[] bytes = Bytes(length);
        Expect($"</{tag}>");
        return bytes;
    }

    private bool Takes(string tag)
    {
        bool found = Ascii.Equals(Bytes(tag.Length), tag);
        content.Position -= found ? 0 : tag.Length;
        return found;
    }

    private void Expect(string tag)
    {
        if (!Takes(tag))
            throw Damaged();
    }

    private long Number(int bytes) => Unsigned(Bytes(bytes));

    private void Skip(long count) =>
        content.Position += count <= content.Length - content.Position ? count : throw Damaged();

    private byte[] Bytes(int count)
    {
        byte[] bytes = count <= content.Length - content.Position ? new byte[count] : throw Damaged();
        content.ReadExactly(bytes);
        return bytes;
    }
}
