using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Storage;

/// <summary>A write transaction, or a savepoint inside the caller's. Disposing it without <see cref="Commit"/> undoes its work.</summary>
internal sealed class AllOrNothing : IDisposable
{
    private const int PauseMilliseconds = 100;

    private readonly SqliteConnection db;
    private readonly bool nested;
    private bool committed;

    public AllOrNothing(SqliteConnection db, CancellationToken cancellation)
    {
        this.db = db;
        nested = InTransaction;

        // ADO.NET would wait for another writer too, but could not be interrupted.
        for (long waited = 0; ; waited += PauseMilliseconds)
        {
            try
            {
                Connection.Of(db).Run(nested ? "SAVEPOINT dynrd_load" : "BEGIN IMMEDIATE");
                return;
            }
            catch (SqliteFault fault) when (fault.Code == SQLitePCL.raw.SQLITE_BUSY)
            {
                if (waited >= 1000L * db.DefaultTimeout)
                    throw new SqliteException("The database is locked.", fault.Code);
                cancellation.WaitHandle.WaitOne(PauseMilliseconds);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    private bool InTransaction => Connection.Of(db).InTransaction;

    public void Commit()
    {
        db.Run(nested ? "RELEASE dynrd_load" : "COMMIT");
        committed = true;
    }

    public void Dispose()
    {
        // After an interrupt or a full disk, SQLite has already rolled everything back.
        if (!committed && InTransaction)
            Connection.Of(db).Run(nested ? "ROLLBACK TO dynrd_load; RELEASE dynrd_load" : "ROLLBACK");
    }
}
