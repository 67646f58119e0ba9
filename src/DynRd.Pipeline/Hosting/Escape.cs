using System.Globalization;

namespace DynRd.Pipeline.Hosting;

/// <summary>Keeps users' text from being read as markup, a formula or a control sequence.</summary>
internal static class Escape
{
    private const string MarkdownMarks = @"\`*[]<>|&~$";

    /// <summary>Line ends become spaces, and other control characters a visible mark.</summary>
    public static string Terminal(string text) => string.Concat(text.Select(Printable));

    public static string Markdown(string text)
    {
        string marks = HasUnderscoresOnlyInsideWords(text) ? MarkdownMarks : MarkdownMarks + '_';
        return string.Concat(text.Select(c => marks.Contains(c, StringComparison.Ordinal) ? $"\\{c}" : Printable(c)));
    }

    public static string Latex(string text) => string.Concat(text.Select(InLatex));

    /// <summary>A leading apostrophe stops a spreadsheet from running text as a formula. Numbers need none.</summary>
    public static string Spreadsheet(string text)
    {
        bool startsFormula = text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
        return startsFormula && !IsNumber(text) ? "'" + text : text;
    }

    private static string Printable(char c) =>
        c switch
        {
            '\n' or '\r' or '\t' => " ",
            _ when char.IsControl(c) => "\uFFFD",
            _ => c.ToString(),
        };

    // An underscore between letters or digits marks nothing in Markdown, and most headings have one.
    private static bool HasUnderscoresOnlyInsideWords(string text)
    {
        bool IsInWord(int index) => index >= 0 && index < text.Length && char.IsLetterOrDigit(text[index]);

        return Enumerable.Range(0, text.Length).All(i => text[i] != '_' || (IsInWord(i - 1) && IsInWord(i + 1)));
    }

    private static string InLatex(char c) =>
        c switch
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
            _ => Printable(c),
        };

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number);
}
