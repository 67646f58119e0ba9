using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>Turns text in any encoding into UTF-8.</summary>
internal static class TextEncodings
{
    /// <summary>What text is taken to be when it is not Unicode. It has a letter for every byte, so different ids stay different.</summary>
    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static ReadOnlySpan<byte> Mark => [0xEF, 0xBB, 0xBF];

    /// <summary>An encoding that throws on bytes that it cannot decode.</summary>
    /// <exception cref="FormatException">There is none of that name.</exception>
    public static Encoding Find(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string plain = name.Trim().ToLowerInvariant();
        try
        {
            return
                int.TryParse(plain.StartsWith("cp", StringComparison.Ordinal) ? plain[2..] : plain, out int page)
                && page > 0
                ? Encoding.GetEncoding(page, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                : Encoding.GetEncoding(
                    plain switch
                    {
                        "utf8" or "utf-8-sig" => "utf-8",
                        "utf16" => "utf-16",
                        "latin-1" => "latin1",
                        _ => plain,
                    },
                    EncoderFallback.ExceptionFallback,
                    DecoderFallback.ExceptionFallback
                );
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw new FormatException(
                $"must name an encoding, such as utf-8, utf-16, windows-1252 or shift_jis, not '{name}'."
            );
        }
    }

    /// <summary>
    /// The content as UTF-8, past any byte-order marks and then <paramref name="skip"/> more bytes. Where neither a mark nor
    /// <paramref name="named"/> gives another encoding the bytes pass unchecked, for a <see cref="Utf8Guard"/> to judge.
    /// </summary>
    public static Stream OpenUtf8(InputFile file, string? named, long skip = 0)
    {
        byte[] head = file.Head();
        string? name = Marked(head) ?? named ?? Unmarked(head);
        bool decoded = name is not (null or "utf-8");
        Stream Open() => decoded ? Decode(file, name!) : file.OpenRead();
        if (decoded)
        {
            using Stream start = Open();
            head = InputFile.ReadHead(start);
        }

        int marks = 0;
        while (head.AsSpan(marks).StartsWith(Mark))
            marks += Mark.Length;

        Stream text = Open();
        skip += marks;
        if (text.CanSeek)
        {
            text.Position = skip;
            return text;
        }

        for (; skip > 0; skip -= head.Length)
            text.ReadExactly(head.AsSpan(0, (int)Math.Min(skip, head.Length)));
        return text;
    }

    public static byte[] Utf8Head(InputFile file, string? named)
    {
        using Stream text = OpenUtf8(file, named);
        return InputFile.ReadHead(text);
    }

    private static CheckedStream Decode(InputFile file, string name) =>
        new(
            Encoding.CreateTranscodingStream(file.OpenRead(), Find(name), Encoding.UTF8),
            $"{file.Name} is not valid {name} text, or is cut short. Name its encoding with --encoding, or save it again as UTF-8."
        );

    private static string? Marked(byte[] head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => "utf-8",
            [0xFF, 0xFE, 0, 0, ..] => "utf-32",
            [0, 0, 0xFE, 0xFF, ..] => "utf-32BE",
            [0xFF, 0xFE, ..] => "utf-16",
            [0xFE, 0xFF, ..] => "utf-16BE",
            _ => null,
        };

    // Digits and delimiters in UTF-16 have a zero for every second byte.
    private static string? Unmarked(byte[] head)
    {
        int length = Math.Min(head.Length, 2048),
            even = 0,
            odd = 0;
        for (int i = 0; i + 1 < length; i += 2)
        {
            even += head[i] == 0 ? 1 : 0;
            odd += head[i + 1] == 0 ? 1 : 0;
        }

        return Math.Max(even, odd) <= length / 8 || Math.Min(even, odd) > length / 32 ? null
            : odd > even ? "utf-16"
            : "utf-16BE";
    }
}

/// <summary>Settles, at the first text that is not ASCII, whether a file is UTF-8 or in a code page, and holds the rest to that.</summary>
internal sealed class Utf8Guard(InputFile file, bool mustBeUtf8, List<Note> notes)
{
    public const string Fault =
        "is in another encoding than the rest of the file. Save the file again as UTF-8, "
        + "or name its encoding with --encoding";

    private bool? isUtf8 = mustBeUtf8 ? true : null;
    private Encoding? page;

    /// <summary>Whether text must go through <see cref="Decode"/>.</summary>
    public bool IsCodePage => page is not null;

    public static Note CodePageNote(InputFile file, string place) =>
        new(
            "code-page",
            $"{file.Name} is not UTF-8 (first at {place}), so it was read as windows-1252. If its letters look wrong, "
                + "name its code page with --encoding."
        );

    /// <summary>Whether the text agrees with what came before it.</summary>
    public bool Accepts(ReadOnlySpan<byte> text, long line)
    {
        if (Ascii.IsValid(text))
            return true;
        bool valid = System.Text.Unicode.Utf8.IsValid(text);
        if (isUtf8 is null && !valid)
        {
            page = TextEncodings.Western;
            notes.Add(CodePageNote(file, $"line {line}"));
        }

        return (isUtf8 ??= valid) == valid;
    }

    public ReadOnlySpan<byte> Decode(ReadOnlySpan<byte> text) =>
        page is null || Ascii.IsValid(text) ? text : Encoding.UTF8.GetBytes(page.GetString(text));
}
