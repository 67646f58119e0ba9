using Dapper;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>
/// A table that <c>dynrd load</c> fills. It has only the files' own columns, and a row's rowid says where it came
/// from. Rows that a later one has replaced wait in a twin table, in case that one is corrected away. An index marks
/// the table as DynRd's, declares its key, and keeps VACUUM from renumbering the rows.
/// </summary>
internal sealed class ManagedTable
{
    private readonly SqliteConnection db;

    /// <exception cref="DynRdException">The name belongs to something else.</exception>
    public ManagedTable(SqliteConnection db, string name)
    {
        this.db = db;
        Name = name;
        if (string.IsNullOrWhiteSpace(name) || IsReserved(name))
            throw new OptionsException($"{Option("table")} needs a name that does not start with dynrd_ or sqlite_.");
        if (!Exists() && db.DefinitionOf(name) is not null)
        {
            throw new DynRdException(
                $"The database already has a table or view {name} that dynrd load does not keep. Choose another name "
                    + $"with {Option("table")}, or drop it first."
            );
        }
    }

    public string Name { get; }

    public string TwinName => $"dynrd_replaced_{Name}";

    /// <summary>The table, as SQL.</summary>
    public string Current => InMain(Name);

    /// <summary>Its twin, as SQL.</summary>
    public string Replaced => InMain(TwinName);

    private string KeyIndex => $"dynrd_key_{Name}";

    private string TwinIndex => $"dynrd_order_{Name}";

    /// <summary>A table or index of the database itself, as SQL: a temporary one cannot hide it.</summary>
    public static string InMain(string name) => $"main.{SqlText.Name(name)}";

    /// <summary>Columns as SQL, with commas between them.</summary>
    public static string List(IEnumerable<string> columns, string prefix = "") =>
        string.Join(", ", columns.Select(column => prefix + SqlText.Name(column)));

    public bool Exists() =>
        db.ExecuteScalar<bool>(
            """
            SELECT 1 FROM sqlite_schema
            WHERE type = 'index' AND name = @KeyIndex COLLATE NOCASE AND tbl_name = @Name COLLATE NOCASE
            """,
            new { KeyIndex, Name }
        );

    public long CountRows() => db.ExecuteScalar<long>($"SELECT count(*) FROM {Current}");

    /// <summary>The key's columns; none for a table without one.</summary>
    public List<string> Key() =>
        [
            .. db.Query<string>(
                "SELECT name FROM pragma_index_info(@KeyIndex, 'main') WHERE name IS NOT NULL ORDER BY seqno",
                new { KeyIndex }
            ),
        ];

    public List<string> ColumnNames() =>
        [.. db.Query<string>("SELECT name FROM pragma_table_info(@Name, 'main')", new { Name })];

    /// <summary>
    /// Makes the table and its twin, empty, in place of whatever is left of them. The user's indexes and triggers stay.
    /// </summary>
    public void Create(IEnumerable<StoredColumn> columns, IReadOnlyList<string> key)
    {
        string definitions = string.Join(", ", columns.Select(column => column.Definition));
        db.Run($"DROP INDEX IF EXISTS {InMain(KeyIndex)}");
        List<string> indexesAndTriggers = db.IndexesAndTriggers(Name);
        db.Run(
            $"""
            DROP TABLE IF EXISTS {Current};
            DROP TABLE IF EXISTS {Replaced};
            CREATE TABLE {Current} ({definitions});
            CREATE TABLE {Replaced} ({definitions});
            """
        );
        SetKey(key);
        indexesAndTriggers.ForEach(db.Run);
    }

    public void SetKey(IReadOnlyList<string> key)
    {
        // Without a key the indexes are on a constant, and hold no row.
        string indexed = key.Count > 0 ? $"({List(key)})" : "((0)) WHERE 0";
        db.Run(
            $"""
            DROP INDEX IF EXISTS {InMain(KeyIndex)};
            DROP INDEX IF EXISTS {InMain(TwinIndex)};
            CREATE INDEX {InMain(KeyIndex)} ON {SqlText.Name(Name)} {indexed};
            CREATE INDEX {InMain(TwinIndex)} ON {SqlText.Name(TwinName)} {indexed};
            """
        );
    }

    /// <param name="how">The rest of a sentence that starts with "The table visits".</param>
    public DynRdException ChangedByHand(string how) =>
        new(
            $"The table {Name} {how}, so it was changed by something other than dynrd load. Nothing was loaded. "
                + $"Drop the table and load its files again."
        );

    private static bool IsReserved(string name) =>
        name.StartsWith("dynrd_", StringComparison.OrdinalIgnoreCase)
        || name.StartsWith("sqlite_", StringComparison.OrdinalIgnoreCase);
}
