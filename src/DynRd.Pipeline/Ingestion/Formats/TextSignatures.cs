namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>Tells what a file holds from the start of its content, once that is UTF-8.</summary>
internal static class TextSignatures
{
    private const int BytesToJudge = 512;

    /// <summary>A name may have a stray control character, but hardly three.</summary>
    private const int MostControlCharacters = 2;

    private static ReadOnlySpan<byte> Spaces => " \t\r\n"u8;

    /// <summary>What the content is, if it is known not to be a table that DynRd reads; else null.</summary>
    public static string? DescribeForeign(ReadOnlySpan<byte> head)
    {
        head = head.TrimStart(Spaces);
        if (head.StartsWith("SQLite format 3"u8))
            return "a SQLite database";
        if (IsMarkup(head))
            return "XML or a web page";
        if (head.StartsWith("%PDF"u8))
            return "a PDF document";
        return IsBinary(head) ? "neither text nor a binary format that DynRd knows" : null;
    }

    /// <summary>Whether the text starts with a JSON object, or with an array of them.</summary>
    public static bool IsJson(ReadOnlySpan<byte> head)
    {
        head = SkipComments(head.TrimStart(Spaces));
        if (head.IsEmpty)
            return false;
        ReadOnlySpan<byte> inside = head[1..].TrimStart(Spaces);
        bool isObject = head[0] == '{' && inside is [(byte)'"' or (byte)'}', ..];
        bool isArray = head[0] == '[' && inside is [(byte)'{', ..];
        return isObject || isArray;
    }

    // A comment or a code fence above JSON must not make it pass for CSV.
    private static ReadOnlySpan<byte> SkipComments(ReadOnlySpan<byte> head)
    {
        while (head is [(byte)'#' or (byte)'/' or (byte)'`', ..])
        {
            int end = head.IndexOf((byte)'\n');
            if (end < 0)
                break;
            head = head[end..].TrimStart(Spaces);
        }

        return head;
    }

    private static bool IsMarkup(ReadOnlySpan<byte> head) =>
        head.StartsWith("<?xml"u8)
        || head.StartsWith("<html"u8)
        || head.StartsWith("<!DOCTYPE"u8)
        || head.StartsWith("<table"u8);

    private static bool IsBinary(ReadOnlySpan<byte> head)
    {
        int controls = 0;
        foreach (byte next in head[..Math.Min(head.Length, BytesToJudge)])
        {
            if (IsNeverInText(next))
                controls++;
        }

        return controls > MostControlCharacters || head is [0, ..];
    }

    // Text may hold NULs as padding, tabs and line ends (9 to 13), and DOS's end mark and escapes (26 and on).
    private static bool IsNeverInText(byte code) => code is (> 0 and < 9) or (> 13 and < 26);
}
