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

    /// <summary>A file's columns as the ledger holds them: <c>{"id": "integer", "day": "date"}</c>.</summary>
    public static string ToJson(IEnumerable<StoredColumn> columns)
    {
        var json = new JsonObject();
        foreach (StoredColumn column in columns)
            json.Add(column.Name, column.Kind.Name());
        return json.ToJsonString();
    }

    /// <summary>The columns of a table of these files, each of the narrowest kind that holds all its values.</summary>
    public static List<StoredColumn> Of(IEnumerable<LoadEntry> entries) =>
        [
            .. entries
                .Select(entry => entry.Columns)
                .Distinct()
                .SelectMany(FromJson)
                .GroupBy(column => column.Name, column => column.Kind, StringComparer.OrdinalIgnoreCase)
                .Select(kinds => new StoredColumn(kinds.Key, kinds.Aggregate(Widen))),
        ];

    /// <summary>The narrowest kind that holds the values of both.</summary>
    public static ColumnKind Widen(ColumnKind one, ColumnKind other) =>
        (one, other) switch
        {
            _ when one == other => one,
            (ColumnKind.Empty, _) => other,
            (_, ColumnKind.Empty) => one,
            (ColumnKind.Integer or ColumnKind.Real, ColumnKind.Integer or ColumnKind.Real) => ColumnKind.Real,
            (ColumnKind.Date or ColumnKind.DateTime, ColumnKind.Date or ColumnKind.DateTime) => ColumnKind.DateTime,
            _ => ColumnKind.Text,
        };

    /// <summary>
    /// SQL that restates a value for a column of another kind; the column's affinity does the rest. Converting back
    /// gives the first value again. A date is 10 characters long, and SQLite reads 9e999 as infinity.
    /// </summary>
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

    private static IEnumerable<StoredColumn> FromJson(string json)
    {
        foreach ((string name, JsonNode? kind) in JsonNode.Parse(json)!.AsObject())
            yield return new StoredColumn(name, Names.Find<ColumnKind>((string?)kind ?? "") ?? ColumnKind.Text);
    }
}
