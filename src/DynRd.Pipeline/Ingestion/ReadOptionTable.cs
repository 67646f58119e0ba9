using System.Globalization;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion;

/// <summary>One reading option as users type it.</summary>
/// <param name="Key">Its name in study files; the command line has hyphens for underscores.</param>
/// <param name="Arity">How many values it takes. A list is joined by commas, and a flag is "true" or "false".</param>
/// <param name="Value">What the value looks like, for help.</param>
/// <param name="Help">What it means.</param>
/// <param name="Set">Reads the value, throwing <see cref="FormatException"/> with the rest of a sentence that starts with the key.</param>
internal sealed record ReadOptionSpec(
    string Key,
    OptionArity Arity,
    string Value,
    string Help,
    Func<ReadOptions, string, ReadOptions> Set
);

/// <summary>Every option of reading a file, listed once for the command line and for study files.</summary>
internal static class ReadOptionTable
{
    public static IReadOnlyList<ReadOptionSpec> All { get; } =
    [
        new("file_format", OptionArity.One, "name", $"{FileFormats.Names}. Default: told from the content.", (o, v) =>
            o with
            {
                FileFormat = FileFormats.Find(v).Name,
            }
        ),
        new(
            "encoding",
            OptionArity.One,
            "name",
            "The text encoding, such as utf-8 or windows-1251. Default: detected.",
            (o, v) => o with { Encoding = TextEncodings.Find(v).WebName }
        ),
        new(
            "delimiter",
            OptionArity.One,
            "character",
            "What separates cells: comma, semicolon, tab, bar, space or a character. Default: " + "detected.",
            (o, v) => o with { Delimiter = Delimiter(v) }
        ),
        new("decimal", OptionArity.One, "point|comma", "The decimal mark. Default: detected for each column.", (o, v) =>
            o with
            {
                Decimal = Choice<DecimalMark>(
                    v switch
                    {
                        "." => "point",
                        "," => "comma",
                        _ => v,
                    }
                ),
            }
        ),
        new(
            "dates",
            OptionArity.One,
            "dmy|mdy|ymd|excel",
            "The order of a date's parts, or Excel serial numbers. Default: " + "detected for each column.",
            (o, v) => o with { Dates = Choice<DateOrder>(v) }
        ),
        new(
            "date_columns",
            OptionArity.List,
            "columns",
            "Columns that must be dates, even if written as 43861, 20200131 or 2020-01.",
            (o, v) => o with { DateColumns = List(v) }
        ),
        new("text_columns", OptionArity.List, "columns", "Columns to keep as text, " + "exactly as written.", (o, v) =>
            o with
            {
                TextColumns = List(v),
            }
        ),
        new(
            "missing",
            OptionArity.List,
            "values",
            "More ways in which the file marks a missing value, such as -999 or unknown.",
            (o, v) => o with { Missing = List(v) }
        ),
        new(
            "sheet",
            OptionArity.One,
            "name|number",
            "The sheet of a workbook. Default: the first visible one that holds a table.",
            (o, v) => o with { Sheet = v }
        ),
        new(
            "header_row",
            OptionArity.One,
            "line",
            "The line of the column names, or 0 for none. Default: detected.",
            (o, v) => o with { HeaderRow = Line(v, 0) }
        ),
        new(
            "first_row",
            OptionArity.One,
            "line",
            "The line of the first row of data. Default: the one after the header.",
            (o, v) => o with { FirstRow = Line(v, 1) }
        ),
        new(
            "last_row",
            OptionArity.One,
            "line|end",
            "The line of the last row of data. Default: the last one above any totals and footnotes.",
            (o, v) => o with { LastRow = v == "end" ? long.MaxValue : Line(v, 1) }
        ),
        new(
            "ragged_rows",
            OptionArity.Flag,
            "",
            "Rows may leave out their last, empty cells. Default: a short row is a bad row.",
            (o, v) => o with { RaggedRows = Flag(v) }
        ),
        new(
            "rejects",
            OptionArity.Flag,
            "",
            "Set bad rows aside, in the table dynrd_rejects, and go on. Default: stop at the first.",
            (o, v) => o with { Rejects = Flag(v) }
        ),
        new(
            "patient",
            OptionArity.One,
            "id",
            "Whose the Dexcom or Libre exports are. Default: told from the name in each, else the file's.",
            (o, v) => o with { Patient = v.Trim() is [_, ..] id ? id : throw new FormatException("cannot be empty.") }
        ),
    ];

    public static ReadOptionSpec? Find(string key) => All.FirstOrDefault(spec => spec.Key == key);

    private static T Choice<T>(string name)
        where T : struct, Enum =>
        Names.Find<T>(name)
        ?? throw new FormatException($"must be one of {string.Join(", ", Names.All<T>())}, not '{name}'.");

    public static string[] List(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static bool Flag(string text) =>
        bool.TryParse(text, out bool flag) ? flag : throw new FormatException($"must be true or false, not '{text}'.");

    private static long Line(string text, int least) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out long line) && line >= least
            ? line
            : throw new FormatException($"must be a line number, {least} or more, not '{text}'.");

    private static char Delimiter(string text) =>
        text.ToLowerInvariant() switch
        {
            "comma" => ',',
            "semicolon" => ';',
            "tab" or @"\t" => '\t',
            "bar" or "pipe" => '|',
            "space" => ' ',
            [var mark] when Delimiters.IsUsable(mark) => mark,
            _ => throw new FormatException(
                $"must be comma, semicolon, tab, bar, space or one punctuation mark, not '{text}'."
            ),
        };
}
