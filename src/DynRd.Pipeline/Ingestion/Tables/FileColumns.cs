using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>Matches a file's columns with those that a table already has.</summary>
internal static class FileColumns
{
    /// <summary>Spells a file's columns as the table does, where only case or spaces for underscores differ.</summary>
    public static StoredColumn[] Align(StoredColumn[] columns, List<StoredColumn> present)
    {
        List<string> unmatched = [.. present.Select(column => column.Name).Where(name => columns.Named(name) is null)];
        string Spelling(string name)
        {
            if (present.Named(name) is { } same)
                return same.Name;
            int index = ColumnNames.Find(unmatched, name);
            if (index < 0)
                return name;
            string alike = unmatched[index];
            unmatched.RemoveAt(index);
            return alike;
        }

        return Array.ConvertAll(columns, column => column with { Name = Spelling(column.Name) });
    }

    /// <summary>Says how a file's columns differ from those of the table's other files.</summary>
    /// <exception cref="DynRdException">They have no column in common.</exception>
    public static List<Note> Compare(string file, StoredColumn[] columns, string table, List<StoredColumn> others)
    {
        if (others.Count == 0)
            return [];
        string[] added = NamesNotIn(others, columns);
        string[] lacking = NamesNotIn(columns, others);
        if (added.Length == columns.Length)
        {
            throw new DynRdException(
                $"{file} has none of the columns of {table} ({ColumnNames.List(lacking)}). Nothing was loaded. Load "
                    + $"it into another table, or check its {Option("header_row")} and {Option("delimiter")}."
            );
        }

        var notes = new List<Note>();
        if (added.Length > 0)
            notes.Add(LoadNotes.NewColumns(file, table, ColumnNames.List(added)));
        if (lacking.Length > 0)
            notes.Add(LoadNotes.MissingColumns(file, table, ColumnNames.List(lacking)));
        foreach (StoredColumn column in columns)
        {
            if (others.Named(column.Name) is { } other && Clash(column.Kind, other.Kind))
                notes.Add(LoadNotes.MixedColumn(file, table, column.Name, column.Kind.Name(), other.Kind.Name()));
        }

        return notes;
    }

    private static string[] NamesNotIn(IReadOnlyList<StoredColumn> known, IEnumerable<StoredColumn> columns) =>
        [.. columns.Select(column => column.Name).Where(name => known.Named(name) is null)];

    /// <summary>Whether some numbers or dates must become text for the two to share a column.</summary>
    private static bool Clash(ColumnKind one, ColumnKind other) =>
        one != other
        && one != ColumnKind.Empty
        && other != ColumnKind.Empty
        && ColumnKinds.Widen(one, other) == ColumnKind.Text;
}
