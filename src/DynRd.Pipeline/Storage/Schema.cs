using Dapper;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Storage;

/// <summary>Asks what a database holds. Names match in any letter case, as they do in SQL.</summary>
internal static class Schema
{
    public static bool HasTable(this SqliteConnection db, string name) =>
        db.ExecuteScalar<bool>(
            "SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = @name COLLATE NOCASE",
            new { name }
        );

    /// <summary>The statement that made the table, view or index of this name; null if the name is free.</summary>
    public static string? DefinitionOf(this SqliteConnection db, string name) =>
        db.ExecuteScalar<string>(
            "SELECT sql FROM sqlite_schema WHERE type <> 'trigger' AND name = @name COLLATE NOCASE",
            new { name }
        );
}
