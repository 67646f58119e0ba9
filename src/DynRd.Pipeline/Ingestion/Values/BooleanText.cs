using System.Text;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>Reads yes and no as people write them, in any letter case.</summary>
internal static class BooleanText
{
    /// <summary>Yes and true are 1, no and false 0; with <paramref name="letters"/>, so are their initials.</summary>
    public static bool TryRead(ReadOnlySpan<byte> text, bool letters, out long number)
    {
        char letter = letters ? OnlyLetter(text) : '\0';
        if (letter is 'y' or 't' || Ascii.EqualsIgnoreCase(text, "yes"u8) || Ascii.EqualsIgnoreCase(text, "true"u8))
        {
            number = 1;
            return true;
        }

        number = 0;
        return letter is 'n' or 'f' || Ascii.EqualsIgnoreCase(text, "no"u8) || Ascii.EqualsIgnoreCase(text, "false"u8);
    }

    /// <summary>A text of one letter, in lower case; NUL for any other text.</summary>
    public static char OnlyLetter(ReadOnlySpan<byte> text) =>
        text is [var only] && char.IsAsciiLetter((char)only) ? char.ToLowerInvariant((char)only) : '\0';
}
