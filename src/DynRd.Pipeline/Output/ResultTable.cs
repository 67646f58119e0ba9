using DynRd.Statistics;

namespace DynRd.Pipeline.Output;

/// <summary>Rows to print. A cell is null, a long, a double, a bool or a string.</summary>
/// <param name="Columns">The headings.</param>
/// <param name="Rows">Read once, so it may stream.</param>
internal sealed record ResultTable(IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>The significant digits to which people are shown results.</summary>
    public const int UsualDigits = 5;

    /// <summary>Significant digits in the formats that people read; null for all, as JSON and CSV have.</summary>
    public int? Digits { get; init; }

    /// <summary>A row for each item and a column for each field, to the usual digits.</summary>
    public static ResultTable Of<T>(IEnumerable<T> items, IEnumerable<Field<T>> fields)
    {
        Field<T>[] columns = [.. fields];
        object?[] Row(T item) => Array.ConvertAll(columns, field => field.Get(item));

        string[] headings = Array.ConvertAll(columns, field => field.Name);
        return new ResultTable(headings, items.Select(Row)) { Digits = UsualDigits };
    }
}
