using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Storage;

/// <summary>A read transaction: until it is disposed, every query sees the same state of the database.</summary>
internal sealed class Snapshot : IDisposable
{
    private readonly Connection connection;

    public Snapshot(SqliteConnection db)
    {
        connection = Connection.Of(db);
        connection.Run("SAVEPOINT dynrd_snapshot");
    }

    public void Dispose()
    {
        // An interrupt may have ended the transaction already.
        if (connection.InTransaction)
            connection.Run("RELEASE dynrd_snapshot");
    }
}
