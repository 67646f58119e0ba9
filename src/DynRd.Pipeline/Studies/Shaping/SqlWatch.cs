using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Ledger;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>
/// Learns from SQLite's authorizer which tables the steps use, and keeps the user's SQL to what can safely run again.
/// </summary>
internal sealed class SqlWatch : IDisposable
{
    private readonly SqliteConnection db;
    private readonly HashSet<string> loaded = new(StringComparer.OrdinalIgnoreCase);

    public SqlWatch(SqliteConnection db)
    {
        this.db = db;
        loaded.UnionWith(LoadLedger.Names(db));
        if (loaded.Remove(HealthTables.LedgerName))
            loaded.UnionWith(HealthTables.Filled);
        sqlite3_set_authorizer(db.Handle, (SQLitePCL.strdelegate_authorizer)Authorize, user_data: null);
    }

    /// <summary>Whether the statements are the user's, and not DynRd's own.</summary>
    public bool IsUsersSql { get; set; }

    /// <summary>The tables and views read or written.</summary>
    public HashSet<string> Used { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The tables whose rows or columns the user's SQL changes.</summary>
    public HashSet<string> Changed { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The tables and views that the steps drop, perhaps to make them again.</summary>
    public HashSet<string> Dropped { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Whether the steps use another database, a pragma, chance or the clock, which no hash can cover.
    /// </summary>
    public bool IsUnpredictable { get; private set; }

    /// <summary>Why a statement was refused.</summary>
    public string? Refusal { get; private set; }

    public void Dispose() =>
        sqlite3_set_authorizer(db.Handle, default(SQLitePCL.strdelegate_authorizer), user_data: null);

    private static bool VariesByRun(string? function) =>
        function is "random" or "randomblob" or "current_date" or "current_time" or "current_timestamp";

    /// <summary>The meaning of the two arguments depends on the action, as sqlite3_set_authorizer documents.</summary>
    private int Authorize(object? userData, int action, string? first, string? second, string? schema, string? trigger)
    {
        switch (action)
        {
            case SQLITE_READ when first is { } table:
                Used.Add(table);
                return SQLITE_OK;
            case SQLITE_ATTACH:
            case SQLITE_PRAGMA when IsUsersSql:
            case SQLITE_FUNCTION when VariesByRun(function: second):
                IsUnpredictable = true;
                return SQLITE_OK;

            // The steps are one transaction, so a script's BEGIN and COMMIT add nothing, and its DETACH would fail.
            case SQLITE_TRANSACTION when IsUsersSql && first == "ROLLBACK":
                return Refuse("ROLLBACK would undo the other steps too. Use a SAVEPOINT, or remove it");
            case SQLITE_TRANSACTION or SQLITE_DETACH when IsUsersSql:
                return SQLITE_IGNORE;

            case SQLITE_DROP_TABLE
            or SQLITE_DROP_VIEW when schema == "main" && first is { } table:
                Dropped.Add(table);
                return AuthorizeChange(table);
            case SQLITE_INSERT or SQLITE_UPDATE or SQLITE_DELETE when schema == "main" && first is { } table:
                return AuthorizeChange(table);
            case SQLITE_ALTER_TABLE when first == "main" && second is { } table:
                return AuthorizeChange(table);
            default:
                return SQLITE_OK;
        }
    }

    private int AuthorizeChange(string table)
    {
        Used.Add(table);
        if (!IsUsersSql)
            return SQLITE_OK;
        Changed.Add(table);
        if (!loaded.Contains(table))
            return SQLITE_OK;
        return Refuse(
            $"{table} holds loaded files, and changing it on every run would not give what a fresh load gives. "
                + "Leave it as it is, and estimate from a view or a copy, "
                + $"as in CREATE VIEW clean AS SELECT ... FROM {table}"
        );
    }

    private int Refuse(string reason)
    {
        Refusal = reason;
        return SQLITE_DENY;
    }
}
