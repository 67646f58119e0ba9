using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>Learns from SQLite's authorizer which tables the steps use, and keeps the user's SQL to what can safely be run again.</summary>
internal sealed class SqlWatch : IDisposable
{
    private readonly SqliteConnection db;
    private readonly HashSet<string> loaded = new(StringComparer.OrdinalIgnoreCase);

    public SqlWatch(SqliteConnection db)
    {
        this.db = db;
        loaded.UnionWith(Connection.Of(db).List("SELECT DISTINCT table_name FROM dynrd_loads", row => row[0].Text));
        if (loaded.Remove(HealthTables.Ledger))
            loaded.UnionWith([HealthTables.Readings, HealthTables.Treatments]);
        sqlite3_set_authorizer(db.Handle, (SQLitePCL.strdelegate_authorizer)Judge, null);
    }

    /// <summary>Whether the statements are the user's, and not DynRd's own.</summary>
    public bool Restricts { get; set; }

    /// <summary>The tables and views read or written.</summary>
    public HashSet<string> Used { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The tables whose rows or columns the user's SQL changes.</summary>
    public HashSet<string> Changed { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The tables that the steps drop, perhaps to make them again.</summary>
    public HashSet<string> Dropped { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the steps use another database or chance, so that no hash can tell that they would do the same again.</summary>
    public bool Unpredictable { get; private set; }

    /// <summary>Why a statement was refused.</summary>
    public string? Refusal { get; private set; }

    public void Dispose() => sqlite3_set_authorizer(db.Handle, (SQLitePCL.strdelegate_authorizer)null!, null);

    private int Judge(object? _, int action, string? first, string? second, string? schema, string? trigger)
    {
        switch (action)
        {
            case SQLITE_READ:
                Used.Add(first ?? "");
                break;
            case SQLITE_ATTACH:
            case SQLITE_FUNCTION
                when second is "random" or "randomblob" or "current_date" or "current_time" or "current_timestamp":
                Unpredictable = true;
                break;

            // All the steps are one transaction, so a script's own BEGIN and COMMIT have nothing to add, and DETACH would fail.
            case SQLITE_TRANSACTION when Restricts && first == "ROLLBACK":
                Refusal = "ROLLBACK would undo the other steps too. Use a SAVEPOINT, or remove it";
                return SQLITE_DENY;
            case SQLITE_TRANSACTION or SQLITE_DETACH when Restricts:
                return SQLITE_IGNORE;
            case SQLITE_DROP_TABLE when schema == "main":
                Dropped.Add(first ?? "");
                return Change(first ?? "");
            case SQLITE_INSERT or SQLITE_UPDATE or SQLITE_DELETE when schema == "main":
                return Change(first ?? "");
            case SQLITE_ALTER_TABLE when first == "main":
                return Change(second ?? "");
        }

        return SQLITE_OK;
    }

    private int Change(string table)
    {
        Used.Add(table);
        if (!Restricts)
            return SQLITE_OK;
        Changed.Add(table);
        if (!loaded.Contains(table))
            return SQLITE_OK;
        Refusal =
            $"{table} holds loaded files, and changing it on every run would not give what a fresh load gives. "
            + $"Leave it as it is, and estimate from a view or a copy, as in CREATE VIEW clean AS SELECT ... FROM {table}";
        return SQLITE_DENY;
    }
}
