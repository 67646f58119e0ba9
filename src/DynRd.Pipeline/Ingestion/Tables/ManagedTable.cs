using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>
/// A table that <c>dynrd load</c> fills. It has only the files' own columns: a row's rowid says where it came from, and rows that a later
/// one has replaced wait in a twin table, in case that one is corrected away. An index marks the table as DynRd's, declares its key, and
/// keeps VACUUM from renumbering the rows.
/// </summary>
internal sealed class ManagedTable
{
    /// <summary>A rowid is its file's position times this, plus its line.</summary>
    public const long LinesPerFile = 10_000_000_000;

    private readonly Connection db;
    private readonly string mark,
        twin;

    /// <exception cref="DynRdException">The name belongs to something else.</exception>
    public ManagedTable(Connection db, string name)
    {
        (this.db, Name, mark, twin) = (db, name, $"dynrd_key_{name}", $"dynrd_replaced_{name}");
        bool reserved =
            name.StartsWith("dynrd_", StringComparison.OrdinalIgnoreCase)
            || name.StartsWith("sqlite_", StringComparison.OrdinalIgnoreCase);
        if (string.IsNullOrWhiteSpace(name) || reserved)
            throw new OptionsException("--table needs a name that does not start with dynrd_ or sqlite_.");
        if (
            !Exists
            && db.Number("SELECT 1 FROM sqlite_schema WHERE name = ?1 COLLATE NOCASE AND type <> 'trigger'", name) == 1
        )
        {
            throw new DynRdException(
                $"The database already has a table or view {name} that dynrd load does not keep. "
                    + "Choose another name with --table, or drop it first."
            );
        }
    }

    public string Name { get; }

    /// <summary>The table, as SQL.</summary>
    public string Current => $"main.{SqlText.Name(Name)}";

    /// <summary>Its twin, as SQL.</summary>
    public string Replaced => $"main.{SqlText.Name(twin)}";

    public bool Exists => IsManaged(db, Name);

    public long Rows => db.Number($"SELECT count(*) FROM {Current}");

    public static bool IsManaged(Connection db, string name) =>
        db.Number(
            "SELECT 1 FROM sqlite_schema WHERE type = 'index' AND name = 'dynrd_key_' || ?1 COLLATE NOCASE AND tbl_name = ?1 COLLATE NOCASE",
            name
        ) == 1;

    /// <summary>The key's columns; none for a table without one.</summary>
    public static List<string> KeyOf(Connection db, string name) =>
        db.List(
            "SELECT name FROM pragma_index_info('dynrd_key_' || ?1, " + "'main') WHERE name IS NOT NULL ORDER BY seqno",
            row => row[0].Text,
            name
        );

    /// <summary>An SQL condition for the rows that came from one file.</summary>
    public static string From(LoadEntry entry, string rowid = "_rowid_") =>
        $"{rowid} BETWEEN {entry.Position * LinesPerFile} AND {((entry.Position + 1) * LinesPerFile) - 1}";

    public static string List(IEnumerable<string> columns, string prefix = "") =>
        string.Join(", ", columns.Select(column => prefix + SqlText.Name(column)));

    public List<string> Key() => KeyOf(db, Name);

    public List<string> ColumnNames() => [.. Declared(Name).Select(column => column.Name)];

    /// <summary>Makes the table and its twin, empty and without a key, in place of whatever a dropped or renamed table left.</summary>
    public void Create(IEnumerable<StoredColumn> columns)
    {
        string definitions = string.Join(", ", columns.Select(column => column.Definition));
        db.Run(
            $"DROP TABLE IF EXISTS {Current}; DROP TABLE IF EXISTS {Replaced}; CREATE TABLE {Current} ({definitions}); "
                + $"CREATE TABLE {Replaced} ({definitions})"
        );
        SetKey([]);
    }

    public void SetKey(IReadOnlyList<string> key)
    {
        string columns = key.Count > 0 ? $"({List(key)})" : "((0)) WHERE 0";
        foreach ((string index, string table) in new[] { (mark, Name), ($"dynrd_order_{Name}", twin) })
        {
            db.Run(
                $"DROP INDEX IF EXISTS main.{SqlText.Name(index)}; "
                    + $"CREATE INDEX main.{SqlText.Name(index)} ON {SqlText.Name(table)} {columns}"
            );
        }
    }

    /// <summary>Takes the table from holding the columns <paramref name="before"/> to holding <paramref name="after"/>; the user's own are kept.</summary>
    public void Reshape(IReadOnlyList<StoredColumn> before, IReadOnlyList<StoredColumn> after)
    {
        List<(string Name, string Type)> declared = Declared(Name);
        if (declared.Count + after.Count(column => before.Named(column.Name) is null) > Limits.TableColumns)
        {
            throw new DynRdException(
                $"The files of {Name} have more than {Wording.Count(Limits.TableColumns, "column")} between them, "
                    + "the limit. Use two tables."
            );
        }

        foreach (
            StoredColumn column in before.Where(column =>
                !declared.Exists(other => Values.ColumnNames.Same(other.Name, column.Name))
            )
        )
        {
            throw ChangedByHand($"no longer has its column {column.Name}");
        }

        foreach (string table in new[] { Name, twin })
        {
            List<(string Name, string Type)> has = Declared(table);
            IEnumerable<(string Name, string Type)> needs = declared.Concat(
                after.Select(column => (column.Name, column.Type))
            );
            // ExceptBy gives each name once.
            foreach (
                (string name, string type) in needs.ExceptBy(
                    has.Select(c => c.Name),
                    c => c.Name,
                    StringComparer.OrdinalIgnoreCase
                )
            )
            {
                db.Run($"ALTER TABLE main.{SqlText.Name(table)} ADD COLUMN {SqlText.Name(name)} {type}");
            }

            if (before.Any(column => after.Named(column.Name)?.Kind != column.Kind))
                Rebuild(table, before, after);
        }
    }

    public DynRdException ChangedByHand(string how) =>
        new(
            $"The table {Name} {how}, so it was changed by something other than dynrd load. Nothing was loaded. "
                + "Drop the table and load its files again."
        );

    private List<(string Name, string Type)> Declared(string table) =>
        db.List("SELECT name, type FROM pragma_table_info(?1, 'main')", row => (row[0].Text, row[1].Text), table);

    // SQLite cannot change a column's type in place. Dropping and making the table, with no renaming, leaves views on it sound.
    private void Rebuild(string table, IReadOnlyList<StoredColumn> before, IReadOnlyList<StoredColumn> after)
    {
        List<string> names = [],
            definitions = [],
            values = [];
        foreach ((string name, string type) in Declared(table))
        {
            (StoredColumn? old, StoredColumn? next) = (before.Named(name), after.Named(name));
            if (old is not null && next is null)
                continue;
            names.Add(name);
            definitions.Add($"{SqlText.Name(name)} {next?.Type ?? type}");
            values.Add(
                old is null ? SqlText.Name(name) : ColumnKinds.Convert(SqlText.Name(name), old.Kind, next!.Kind)
            );
        }

        string target = $"main.{SqlText.Name(table)}";
        List<string> attached = db.List(
            "SELECT sql FROM sqlite_schema WHERE tbl_name = ?1 COLLATE NOCASE AND type IN ('index', 'trigger') AND sql IS NOT NULL",
            row => row[0].Text,
            table
        );
        db.Run(
            $"""
            CREATE TABLE temp.dynrd_rebuilt ({string.Join(", ", definitions)});
            INSERT INTO temp.dynrd_rebuilt (_rowid_, {List(names)}) SELECT _rowid_, {string.Join(
                ", ",
                values
            )} FROM {target};
            DROP TABLE {target};
            CREATE TABLE {target} ({string.Join(", ", definitions)});
            INSERT INTO {target} (_rowid_, {List(names)}) SELECT _rowid_, * FROM temp.dynrd_rebuilt;
            DROP TABLE temp.dynrd_rebuilt;
            """
        );
        attached.ForEach(db.Run);
    }
}
