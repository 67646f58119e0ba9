namespace DynRd.Pipeline.Reporting.Pages;

/// <summary>A table on a page. Every row has a cell for each heading.</summary>
internal sealed record Table(IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<PageCell>> Rows)
{
    /// <summary>The heading above it; empty for none.</summary>
    public string Caption { get; init; } = "";

    /// <summary>A stable name, for programs and styles.</summary>
    public string Kind { get; init; } = "numbers";

    /// <summary>Each column's heading, aligned as its cells are.</summary>
    public IReadOnlyList<PageCell> Head => [.. Headings.Select(HeadingCell)];

    /// <summary>Named items and their values, which say where a page came from.</summary>
    public static Table OfItems(IEnumerable<(string Item, PageCell Value)> items)
    {
        PageCell[][] rows = [.. items.Select(each => new[] { new PageCell(each.Item), each.Value })];
        return new Table(["Item", "Value"], rows) { Kind = "provenance" };
    }

    private PageCell HeadingCell(string heading, int column)
    {
        bool isNumeric = Rows.Any(row => row[column].Style == PageCell.NumericStyle);
        return new PageCell(heading) { Style = isNumeric ? PageCell.NumericStyle : null };
    }
}
