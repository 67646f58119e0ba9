using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Storage;

/// <summary>
/// A write transaction, or a savepoint inside the caller's. Disposing it without <see cref="Commit"/> undoes its work.
/// </summary>
internal sealed class AllOrNothing : IDisposable
{
    private static readonly TimeSpan PauseBetweenTries = TimeSpan.FromMilliseconds(100);
    private static long savepointsNamed;

    private readonly SqliteConnection db;
    private readonly Connection connection;
    private readonly bool isNested;

    // Were the name shared, undoing this work would stop at an inner savepoint whose own undoing was interrupted.
    private readonly string savepoint = $"dynrd_{Interlocked.Increment(ref savepointsNamed)}";
    private bool isCommitted;

    public AllOrNothing(SqliteConnection db, CancellationToken cancellation)
    {
        this.db = db;
        connection = Connection.Of(db);
        isNested = connection.InTransaction;

        // ADO.NET would wait for another writer too, but could not be interrupted.
        TimeSpan waited = TimeSpan.Zero;
        while (!TryBegin())
        {
            if (waited.TotalSeconds >= db.DefaultTimeout)
                throw new SqliteException("The database is locked.", SQLitePCL.raw.SQLITE_BUSY);
            cancellation.WaitHandle.WaitOne(PauseBetweenTries);
            cancellation.ThrowIfCancellationRequested();
            waited += PauseBetweenTries;
        }
    }

    /// <summary>Makes a change whole or not at all. Cancelling stops whatever statement it is running.</summary>
    public static T Do<T>(SqliteConnection db, Func<T> change, CancellationToken cancellation)
    {
        using var work = new AllOrNothing(db, cancellation);
        T result;
        using (Connection.Of(db).InterruptOn(cancellation))
            result = change();
        cancellation.ThrowIfCancellationRequested();
        work.Commit();
        return result;
    }

    public void Commit()
    {
        db.Run(isNested ? $"RELEASE {savepoint}" : "COMMIT");
        isCommitted = true;
    }

    public void Dispose()
    {
        // After an interrupt or a full disk, SQLite has already rolled everything back.
        if (!isCommitted && connection.InTransaction)
            connection.Run(isNested ? $"ROLLBACK TO {savepoint}; RELEASE {savepoint}" : "ROLLBACK");
    }

    private bool TryBegin()
    {
        try
        {
            connection.Run(isNested ? $"SAVEPOINT {savepoint}" : "BEGIN IMMEDIATE");
            return true;
        }
        catch (SqliteFault fault) when (fault.Code == SQLitePCL.raw.SQLITE_BUSY)
        {
            return false;
        }
    }
}
