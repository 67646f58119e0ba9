using Dapper;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>Takes a table and its twin from one set of the files' columns to another. The user's own stay.</summary>
internal sealed class ColumnChange(
    SqliteConnection db,
    IReadOnlyList<StoredColumn> before,
    IReadOnlyList<StoredColumn> after
)
{
    private bool DropsOrRetypes => before.Any(column => after.Named(column.Name)?.Kind != column.Kind);

    public void ApplyTo(ManagedTable table)
    {
        List<DeclaredColumn> declared = Declared(table.Name);
        Check(table, declared);

        DeclaredColumn[] needed =
        [
            .. declared,
            .. after.Select(column => new DeclaredColumn(column.Name, column.Type)),
        ];
        foreach (string name in new[] { table.Name, table.TwinName })
        {
            AddMissing(name, needed);
            if (DropsOrRetypes)
                Rebuild(name);
        }
    }

    private void Check(ManagedTable table, List<DeclaredColumn> declared)
    {
        int added = after.Count(column => before.Named(column.Name) is null);
        if (declared.Count + added > Limits.TableColumns)
        {
            throw new DynRdException(
                $"The files of {table.Name} have more than {Wording.Count(Limits.TableColumns, "column")} between "
                    + $"them, the limit. Use two tables."
            );
        }

        foreach (StoredColumn column in before)
        {
            if (!declared.Exists(other => ColumnNames.Same(other.Name, column.Name)))
                throw table.ChangedByHand($"no longer has its column {column.Name}");
        }
    }

    private void AddMissing(string table, DeclaredColumn[] needed)
    {
        var present = Declared(table).Select(column => column.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (DeclaredColumn column in needed)
        {
            string definition = $"{SqlText.Name(column.Name)} {column.Type}";
            if (present.Add(column.Name))
                db.Run($"ALTER TABLE {ManagedTable.InMain(table)} ADD COLUMN {definition}");
        }
    }

    // SQLite cannot change a column's type in place. Making the table again, with no renaming, leaves its views sound.
    private void Rebuild(string table)
    {
        List<DeclaredColumn> columns = Declared(table).FindAll(column => !IsDropped(column));
        string names = ManagedTable.List(columns.Select(column => column.Name));
        string definitions = string.Join(", ", columns.Select(NewDefinition));
        string values = string.Join(", ", columns.Select(NewValue));
        string target = ManagedTable.InMain(table);
        List<string> indexesAndTriggers = db.IndexesAndTriggers(table);
        db.Run(
            $"""
            CREATE TABLE temp.dynrd_rebuilt ({definitions});
            INSERT INTO temp.dynrd_rebuilt (_rowid_, {names}) SELECT _rowid_, {values} FROM {target};
            DROP TABLE {target};
            CREATE TABLE {target} ({definitions});
            INSERT INTO {target} (_rowid_, {names}) SELECT _rowid_, * FROM temp.dynrd_rebuilt;
            DROP TABLE temp.dynrd_rebuilt;
            """
        );
        indexesAndTriggers.ForEach(db.Run);
    }

    private bool IsDropped(DeclaredColumn column) =>
        before.Named(column.Name) is not null && after.Named(column.Name) is null;

    private string NewDefinition(DeclaredColumn column) =>
        $"{SqlText.Name(column.Name)} {after.Named(column.Name)?.Type ?? column.Type}";

    private string NewValue(DeclaredColumn column)
    {
        string value = SqlText.Name(column.Name);
        if (before.Named(column.Name) is { } from && after.Named(column.Name) is { } to)
            return ColumnKinds.Convert(value, from.Kind, to.Kind);
        return value;
    }

    private List<DeclaredColumn> Declared(string table) =>
        [
            .. db.Query<(string Name, string Type)>(
                    "SELECT name, type FROM pragma_table_info(@table, 'main')",
                    new { table }
                )
                .Select(row => new DeclaredColumn(row.Name, row.Type)),
        ];

    /// <summary>A column as the database has it, whether a file or the user brought it.</summary>
    private sealed record DeclaredColumn(string Name, string Type);
}
