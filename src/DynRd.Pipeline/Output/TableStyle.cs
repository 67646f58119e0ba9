namespace DynRd.Pipeline.Output;

/// <summary>How a column lines up: numbers to the right, and text to the left.</summary>
internal readonly record struct TableColumn(int Width, bool IsNumeric)
{
    public string Pad(string cell) => IsNumeric ? cell.PadLeft(Width) : cell.PadRight(Width);
}

/// <summary>The punctuation of a format whose columns line up.</summary>
internal abstract class TableStyle
{
    /// <summary>What follows the last row.</summary>
    public virtual string Bottom => "";

    public static TableStyle For(OutputFormat format) =>
        format switch
        {
            OutputFormat.Markdown => new Markdown(),
            OutputFormat.Latex => new Latex(),
            _ => new Plain(),
        };

    /// <summary>Keeps a user's text from being read as this format's markup.</summary>
    public abstract string Escape(string text);

    /// <summary>What comes before the headings.</summary>
    public virtual string Top(TableColumn[] columns) => "";

    /// <summary>A line of cells, which are already escaped and padded.</summary>
    public abstract string Row(IEnumerable<string> cells);

    public abstract string UnderHeadings(TableColumn[] columns);

    /// <summary>For a terminal.</summary>
    private sealed class Plain : TableStyle
    {
        public override string Escape(string text) => Hosting.Escape.Terminal(text);

        public override string Row(IEnumerable<string> cells) => string.Join("  ", cells).TrimEnd() + "\n";

        public override string UnderHeadings(TableColumn[] columns) =>
            Row(columns.Select(column => new string('-', column.Width)));
    }

    /// <summary>A pipe table, as in GitHub's Markdown.</summary>
    private sealed class Markdown : TableStyle
    {
        public override string Escape(string text) => Hosting.Escape.Markdown(text);

        public override string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";

        public override string UnderHeadings(TableColumn[] columns) => Row(columns.Select(Dashes));

        /// <summary>A final colon aligns the column to the right.</summary>
        private static string Dashes(TableColumn column) =>
            new string('-', column.Width - 1) + (column.IsNumeric ? ':' : '-');
    }

    /// <summary>A tabular environment that needs no package.</summary>
    private sealed class Latex : TableStyle
    {
        private const string HorizontalLine = "\\hline\n";

        public override string Bottom => HorizontalLine + "\\end{tabular}\n";

        public override string Escape(string text) => Hosting.Escape.Latex(text);

        public override string Top(TableColumn[] columns)
        {
            string alignments = string.Concat(columns.Select(column => column.IsNumeric ? 'r' : 'l'));
            return "\\begin{tabular}{" + alignments + "}\n" + HorizontalLine;
        }

        public override string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + " \\\\\n";

        public override string UnderHeadings(TableColumn[] columns) => HorizontalLine;
    }
}
