using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>Matches a file's columns with those that a table already has.</summary>
internal static class FileColumns
{
    /// <summary>Gives the file's columns the table's spelling, where they differ only in case or in spaces for underscores.</summary>
    public static StoredColumn[] Align(StoredColumn[] columns, List<StoredColumn> present)
    {
        string[] free = [.. present.Select(column => column.Name).Where(known => columns.Named(known) is null)];
        StoredColumn[] aligned = new StoredColumn[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            string? known = present.Named(columns[i].Name)?.Name;
            if (known is null && ColumnNames.Find(free, columns[i].Name) is >= 0 and int index)
                (known, free[index]) = (free[index], "");
            aligned[i] = columns[i] with { Name = known ?? columns[i].Name };
        }

        return aligned;
    }

    /// <summary>Says how the file's columns differ from those of the table's other files, and refuses a file that shares none.</summary>
    public static void Compare(
        string file,
        StoredColumn[] columns,
        string table,
        List<StoredColumn> others,
        List<Note> warnings
    )
    {
        if (others.Count == 0)
            return;
        string[] added = [.. columns.Select(column => column.Name).Where(column => others.Named(column) is null)];
        string[] lacking = [.. others.Select(column => column.Name).Where(column => columns.Named(column) is null)];
        if (added.Length == columns.Length)
        {
            throw new DynRdException(
                $"{file} has none of the columns of {table} ({ColumnNames.List(lacking)}). Nothing was loaded. "
                    + "Load it into another table, or check its --header-row and --delimiter."
            );
        }

        if (added.Length > 0)
        {
            warnings.Add(
                new(
                    "new-columns",
                    $"{file} has columns that the other files of {table} lack, whose rows are empty there: "
                        + $"{ColumnNames.List(added)}."
                )
            );
        }

        if (lacking.Length > 0)
        {
            warnings.Add(
                new(
                    "missing-columns",
                    $"{file} lacks columns of {table}, so its rows are empty there: {ColumnNames.List(lacking)}."
                )
            );
        }

        foreach (StoredColumn column in columns)
        {
            if (
                others.Named(column.Name) is { } other
                && other.Kind != column.Kind
                && ColumnKinds.Join(other.Kind, column.Kind) == ColumnKind.Text
                && other.Kind != ColumnKind.Empty
                && column.Kind != ColumnKind.Empty
            )
            {
                warnings.Add(
                    new(
                        "mixed-column",
                        $"Column {column.Name} is {column.Kind.Name()} in {file} and {other.Kind.Name()} in the other files "
                            + $"of {table}, so it is kept as text. Correct the odd file, or confirm it with --text-columns."
                    )
                );
            }
        }
    }
}
