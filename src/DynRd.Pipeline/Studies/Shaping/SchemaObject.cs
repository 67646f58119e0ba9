using Dapper;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>A table, view, index or trigger, as sqlite_schema lists it.</summary>
internal sealed record SchemaObject(string Type, string Name, string Sql)
{
    /// <summary>The main database's objects that are not DynRd's or SQLite's, oldest first.</summary>
    public static List<SchemaObject> ReadAll(SqliteConnection db) =>
        WithInternal(db).FindAll(each => !IsInternal(each.Name));

    public static List<SchemaObject> WithInternal(SqliteConnection db) =>
        [.. db.Query<SchemaObject>("SELECT type, name, sql FROM main.sqlite_schema WHERE sql NOT NULL ORDER BY rowid")];

    /// <summary>Whether the connection has temporary objects that are not DynRd's or SQLite's.</summary>
    public static bool AnyTemporary(SqliteConnection db) =>
        !db.Query<string>("SELECT name FROM temp.sqlite_schema").All(IsInternal);

    public static bool IsInternal(string name) =>
        name.StartsWith("dynrd_", StringComparison.Ordinal) || name.StartsWith("sqlite_", StringComparison.Ordinal);

    public bool IsTable() => Type == "table";

    public bool IsView() => Type == "view";

    public bool IsTrigger() => Type == "trigger";

    public void Drop(SqliteConnection db) => db.Execute($"DROP {Type} IF EXISTS main.{SqlText.Name(Name)}");

    public bool IsNamedLike(SchemaObject other) => Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase);
}
