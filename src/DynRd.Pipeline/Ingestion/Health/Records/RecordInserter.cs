using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Inserts and counts the records of one kind.</summary>
internal sealed class RecordInserter : IDisposable
{
    private static readonly string[] SharedColumns =
    [
        "patient",
        "record",
        "updated",
        "source",
        "position",
        "time",
        "utc_offset",
        "code",
        "label",
        "other_codes",
    ];

    private readonly Statement insert;

    public RecordInserter(Connection connection, RecordKind kind)
    {
        string[] columns = [.. SharedColumns, .. kind.OwnColumns];
        string parameters = string.Join(", ", columns.Select(_ => "?"));
        insert = connection.Prepare($"INSERT INTO {kind.Table} ({string.Join(", ", columns)}) VALUES ({parameters})");
    }

    public long Count { get; private set; }

    /// <summary>Binds what every record has. Bind the kind's own columns, then call <see cref="Insert"/>.</summary>
    /// <remarks>
    /// The offset stays out of the time's text: SQLite's date functions would move such a time to UTC, and perhaps
    /// into another day or year.
    /// </remarks>
    public RowBinder Begin(RecordOrigin origin, long source, Moment time, Coding coding) =>
        new RowBinder(insert)
            .Text(origin.Patient)
            .Text(origin.Record)
            .Integer(origin.Updated)
            .Integer(source)
            .Integer(origin.Position)
            .Time(time.Local)
            .Integer(time.Offset)
            .Text(coding.Code)
            .Text(coding.Label)
            .Text(coding.OtherCodes);

    public void Insert()
    {
        insert.Run();
        Count++;
    }

    public void Dispose() => insert.Dispose();
}
