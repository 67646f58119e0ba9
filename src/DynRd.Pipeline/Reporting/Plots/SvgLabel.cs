using System.Text;
using DynRd.Pipeline.Hosting;

namespace DynRd.Pipeline.Reporting.Plots;

/// <summary>Makes a user's text short enough for a plot, and safe for XML and OxyPlot.</summary>
internal static class SvgLabel
{
    private const int MostLetters = 24;
    private const string WordJoiner = "\u2060";

    public static string Of(string text)
    {
        // XML cannot hold control characters or half a surrogate pair, which these two calls replace.
        Rune[] letters = [.. Escape.Terminal(text).EnumerateRunes().Select(ReplaceNoncharacter)];
        string label =
            letters.Length > MostLetters ? string.Concat(letters.Take(MostLetters - 1)) + "…" : string.Concat(letters);

        // OxyPlot reads ^{…} and _{…} as raised and lowered text, unless something invisible parts the two signs.
        return label
            .Replace("^{", "^" + WordJoiner + "{", StringComparison.Ordinal)
            .Replace("_{", "_" + WordJoiner + "{", StringComparison.Ordinal);
    }

    /// <summary>XML forbids these two code points as well.</summary>
    private static Rune ReplaceNoncharacter(Rune letter) =>
        letter.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : letter;
}
