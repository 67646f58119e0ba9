using System.Text.Json.Nodes;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>How the columns of several files come together in one table, whatever order the files arrive in.</summary>
internal static class ColumnKinds
{
    public static StoredColumn? Named(this IReadOnlyList<StoredColumn> columns, string name) =>
        columns.FirstOrDefault(column => ColumnNames.Same(column.Name, name));

    public static string ToJson(IEnumerable<StoredColumn> columns) =>
        new JsonObject(
            columns.Select(column => KeyValuePair.Create(column.Name, (JsonNode?)column.Kind.Name()))
        ).ToJsonString();

    /// <summary>The columns of a table that holds these files, each of the narrowest kind that can hold every file's values.</summary>
    public static List<StoredColumn> Of(IEnumerable<LoadEntry> entries) =>
        [
            .. entries
                .Select(entry => entry.Columns)
                .Distinct()
                .SelectMany(json => JsonNode.Parse(json)!.AsObject())
                .GroupBy(
                    column => column.Key,
                    column => Names.Find<ColumnKind>((string)column.Value!) ?? ColumnKind.Text,
                    StringComparer.OrdinalIgnoreCase
                )
                .Select(kinds => new StoredColumn(kinds.Key, kinds.Aggregate(Join))),
        ];

    /// <summary>SQL that restates a value for a column of another kind. The column's affinity does the rest, and it can all be undone.</summary>
    public static string Convert(string value, ColumnKind from, ColumnKind to) =>
        (from, to) switch
        {
            (ColumnKind.Real, ColumnKind.Text) =>
                $"iif({value} = CAST({value} AS INTEGER), CAST({value} AS INTEGER), {value})",
            (ColumnKind.Text, ColumnKind.Real) =>
                $"CASE {value} WHEN 'Inf' THEN 9e999 WHEN '-Inf' THEN -9e999 ELSE {value} END",
            (ColumnKind.Date or ColumnKind.Text, ColumnKind.DateTime) =>
                $"iif(length({value}) = 10, {value} || 'T00:00:00', {value})",
            (ColumnKind.DateTime, ColumnKind.Text) =>
                $"iif(substr({value}, 11) = 'T00:00:00', substr({value}, 1, 10), {value})",
            (ColumnKind.DateTime, ColumnKind.Date) => $"substr({value}, 1, 10)",
            _ => value,
        };

    public static ColumnKind Join(ColumnKind a, ColumnKind b) =>
        (a < b ? (a, b) : (b, a)) switch
        {
            (ColumnKind.Empty, var other) => other,
            (ColumnKind.Integer, ColumnKind.Real) => ColumnKind.Real,
            (ColumnKind.Date, ColumnKind.DateTime) => ColumnKind.DateTime,
            _ => a == b ? a : ColumnKind.Text,
        };
}
