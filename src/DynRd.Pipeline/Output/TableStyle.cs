namespace DynRd.Pipeline.Output;

internal readonly record struct TableColumn(int Width, bool IsNumeric)
{
    public string Pad(string cell) => IsNumeric ? cell.PadLeft(Width) : cell.PadRight(Width);
}

/// <summary>The punctuation of a format whose columns line up.</summary>
internal sealed record TableStyle(
    Func<string, string> Escape,
    string RowStart,
    string Between,
    string RowEnd,
    Func<TableColumn[], string> UnderHeadings
)
{
    public Func<TableColumn[], string> Top { get; private init; } = _ => "";

    public string Bottom { get; private init; } = "";

    public static TableStyle For(OutputFormat format) =>
        format switch
        {
            OutputFormat.Markdown => new(Hosting.Escape.Markdown, "| ", " | ", " |", columns =>
                $"| {string.Join(" | ", columns.Select(c => new string('-', c.Width - 1) + (c.IsNumeric ? ':' : '-')))} |\n"
            ),
            OutputFormat.Latex => new(Hosting.Escape.Latex, "", " & ", @" \\", _ => "\\hline\n")
            {
                Top = columns =>
                    $"\\begin{{tabular}}{{{string.Concat(columns.Select(c => c.IsNumeric ? 'r' : 'l'))}}}\n\\hline\n",
                Bottom = "\\hline\n\\end{tabular}\n",
            },
            _ => new(Hosting.Escape.Terminal, "", "  ", "", columns =>
                string.Join("  ", columns.Select(c => new string('-', c.Width))) + "\n"
            ),
        };
}
