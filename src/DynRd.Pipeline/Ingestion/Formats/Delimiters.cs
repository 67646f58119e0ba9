namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>Tells which character separates the cells of a text.</summary>
internal static class Delimiters
{
    private const int LinesToJudge = 60;

    public static bool IsUsable(char mark) =>
        char.IsAscii(mark) && !char.IsAsciiLetterOrDigit(mark) && mark is not ('"' or '\r' or '\n' or '\0');

    /// <summary>The delimiter that a first line such as <c>sep=;</c> declares, as Excel reads it.</summary>
    public static char? Declared(ReadOnlySpan<byte> head)
    {
        head = head.TrimStart((byte)'"');
        return head.Length > 5 && System.Text.Ascii.EqualsIgnoreCase(head[..4], "sep="u8) && IsUsable((char)head[4])
            ? (char)head[4]
            : null;
    }

    public static char Detect(ReadOnlySpan<byte> head)
    {
        (char best, double bestScore) = (',', 0);
        foreach (char mark in ",\t;|")
        {
            if (head.Contains((byte)mark) && Score(head, (byte)mark) is var score && score > bestScore)
                (best, bestScore) = (mark, score);
        }

        return best;
    }

    // The right mark splits most lines into equally many cells, and leaves no other mark in them but a number's comma.
    private static double Score(ReadOnlySpan<byte> head, byte mark)
    {
        int[] widths = new int[LinesToJudge];
        int lines = 0,
            cells = 0,
            clean = 0,
            width = 1;
        bool quoted = false,
            atStart = true,
            comma = false,
            words = false,
            other = false;
        for (int i = 0; i <= head.Length && lines < LinesToJudge; i++)
        {
            byte next = i < head.Length ? head[i] : (byte)'\n';
            if (next == '"' && (quoted || atStart))
            {
                (quoted, atStart) = (!quoted, true);
            }
            else if (quoted && i < head.Length)
            {
                continue;
            }
            else if (next == mark || next is (byte)'\r' or (byte)'\n')
            {
                if (next == mark || width > 1)
                    (cells, clean) = (cells + 1, clean + (other || (comma && words) ? 0 : 1));
                if (next != mark && width > 1)
                    widths[lines++] = width;
                (width, atStart, comma, words, other) = (next == mark ? width + 1 : 1, true, false, false, false);
            }
            else
            {
                atStart &= next == ' ';
                comma |= next == ',';
                other |= next is (byte)'\t' or (byte)';' or (byte)'|';
                words |= char.IsAsciiLetter((char)next) && (next | 0x20) != 'e';
            }
        }

        int agreeing = 0;
        for (int line = 0; line < lines; line++)
            agreeing = Math.Max(agreeing, widths.AsSpan().Count(widths[line]));
        return agreeing * (0.2 + ((double)clean / Math.Max(cells, 1)));
    }
}
