namespace DynRd.Pipeline.Ingestion.Columns;

/// <summary>What is known of a column before its cells are seen.</summary>
internal enum Role
{
    Unknown,
    Text,
    Id,
    Key,
    Number,
    Period,
    Date,
}

/// <summary>A way to read every cell of a column. Of those that fit equally well, the first is chosen.</summary>
internal enum Convention
{
    /// <summary>2020-01-31 or 31 Jan 2020, which the other date conventions read too.</summary>
    PlainDate,
    DayFirst,
    MonthFirst,
    YearFirst,
    SerialDate,

    /// <summary>20200131.</summary>
    CompactDate,
    Integer,
    DecimalPoint,
    DecimalComma,
    Boolean,
    Text,
    Empty,
}

/// <summary>How a column is stored. The names are kept in dynrd_loads.</summary>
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
    public string Definition => $"{Sql.Native.SqlText.Name(Name)} {Type}";

    public string Type =>
        Kind switch
        {
            ColumnKind.Empty => "",
            ColumnKind.Integer => "INTEGER",
            ColumnKind.Real => "REAL",
            _ => "TEXT",
        };
}
