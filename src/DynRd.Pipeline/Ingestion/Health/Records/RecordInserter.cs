using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Inserts and counts the records of one kind.</summary>
internal sealed class RecordInserter : IDisposable
{
    private static readonly string[] OriginColumns = ["patient", "record", "updated", "source", "position"];

    private readonly Statement insert;

    public RecordInserter(Connection connection, RecordKind kind)
    {
        string[] columns = [.. OriginColumns, .. kind.OwnColumns];
        string parameters = string.Join(", ", columns.Select(_ => "?"));
        insert = connection.Prepare($"INSERT INTO {kind.Table} ({string.Join(", ", columns)}) VALUES ({parameters})");
    }

    public long Count { get; private set; }

    /// <summary>Binds what every record has. Bind the kind's own columns, then call <see cref="Insert"/>.</summary>
    public RowBinder Begin(RecordOrigin origin, long source) =>
        new RowBinder(insert)
            .Text(origin.Patient)
            .Text(origin.Record)
            .Integer(origin.Updated)
            .Integer(source)
            .Integer(origin.Position);

    public void Insert()
    {
        insert.Run();
        Count++;
    }

    public void Dispose() => insert.Dispose();
}
