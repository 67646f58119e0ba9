using DynRd.Sql.Native;

namespace DynRd.Pipeline.Ingestion.Columns;

/// <summary>How a column is stored. The names are kept in dynrd_files.</summary>
internal enum ColumnKind
{
    Empty,
    Integer,
    Real,
    Date,
    DateTime,
    Text,
}

/// <summary>A column of a table that was loaded.</summary>
internal sealed record StoredColumn(string Name, ColumnKind Kind)
{
    /// <summary>The column as CREATE TABLE takes it.</summary>
    public string Definition => $"{SqlText.Name(Name)} {Type}";

    /// <summary>Its declared type in SQLite.</summary>
    public string Type =>
        Kind switch
        {
            ColumnKind.Empty => "",
            ColumnKind.Integer => "INTEGER",
            ColumnKind.Real => "REAL",
            _ => "TEXT",
        };
}
