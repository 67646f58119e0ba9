using System.Globalization;

namespace DynRd.Pipeline.Hosting;

/// <summary>Keeps users' text from being read as markup, a formula or a control sequence.</summary>
internal static class Escape
{
    /// <summary>Line ends become spaces, and other control characters a visible mark.</summary>
    public static string Terminal(string text) => Replace(text, _ => null);

    public static string Markdown(string text)
    {
        // An underscore between letters or digits marks nothing, and most headings have one.
        bool plainUnderscores =
            text.Split('_') is var words
            && words.Skip(1).All(w => w != "" && char.IsLetterOrDigit(w[0]))
            && words.SkipLast(1).All(w => w != "" && char.IsLetterOrDigit(w[^1]));
        return Replace(text, c =>
            @"\`*[]<>|&~$".Contains(c, StringComparison.Ordinal) || (c == '_' && !plainUnderscores) ? $"\\{c}" : null
        );
    }

    public static string Latex(string text) => Replace(text, c => c switch
            {
                '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
                '\\' => @"\textbackslash{}",
                '~' => @"\textasciitilde{}",
                '^' => @"\textasciicircum{}",
                '<' => @"\textless{}",
                '>' => @"\textgreater{}",
                '|' => @"\textbar{}",

                // At the start of a row these would join the \\ before them.
                '[' or '*' => $"{{{c}}}",
                _ => null,
            });

    /// <summary>A leading apostrophe stops a spreadsheet from running text as a formula. Text that is just a number is left alone.</summary>
    public static string Spreadsheet(string text) =>
        (text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
        && !(
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
        )
            ? "'" + text
            : text;

    private static string Replace(string text, Func<char, string?> special) =>
        string.Concat(
            text.Select(c =>
                c is '\n' or '\r' or '\t' ? " "
                : char.IsControl(c) ? "\uFFFD"
                : special(c) ?? c.ToString()
            )
        );
}
