using DynRd.Statistics;

namespace DynRd.Pipeline.Output;

internal enum OutputFormat
{
    Table,
    Json,
    Csv,
    Markdown,
    Latex,
}

/// <summary>Rows to print. A cell is null, a <see cref="long"/>, a <see cref="double"/>, a <see cref="bool"/> or a string.</summary>
/// <param name="Columns">The headings.</param>
/// <param name="Rows">Read once, so it may stream.</param>
internal sealed record ResultTable(IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>Significant digits in the formats that people read; null for all of them. JSON and CSV always have all.</summary>
    public int? Digits { get; init; }

    public static ResultTable Of<T>(IEnumerable<T> items, IEnumerable<Field<T>> fields)
    {
        Field<T>[] columns = [.. fields];
        return new(
            [.. columns.Select(field => field.Name)],
            items.Select(item => Array.ConvertAll(columns, field => field.Get(item)))
        )
        {
            Digits = 5,
        };
    }
}
