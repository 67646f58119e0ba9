using Dapper;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>The rows of one file on their way into a table, and what they will change there.</summary>
/// <param name="db">The database.</param>
/// <param name="table">The table.</param>
/// <param name="file">The file's new entry.</param>
/// <param name="columns">The columns of all the table's files, this one included. The table already has them.</param>
internal sealed class IncomingRows(SqliteConnection db, ManagedTable table, LoadEntry file, List<StoredColumn> columns)
{
    /// <summary>Where the rows are first copied to, with the file's own columns and their lines as rowids.</summary>
    public const string Staged = "temp.dynrd_staged";

    /// <summary>Where they then wait, with the table's columns and their final rowids.</summary>
    public const string Table = "temp.dynrd_incoming";

    private readonly RowIds rowIds = RowIds.Of(file);
    private readonly List<string> key = table.Key();

    private IEnumerable<string> Names => columns.Select(column => column.Name);

    /// <summary>Moves the rows from <see cref="Staged"/> to <see cref="Table"/>.</summary>
    /// <param name="staged">The file's columns.</param>
    /// <param name="aligned">The same columns, as the table spells them.</param>
    public void Restate(StoredColumn[] staged, StoredColumn[] aligned)
    {
        string Definition(string name) => columns.Named(name)?.Definition ?? SqlText.Name(name);
        string Value(StoredColumn own, StoredColumn inTable) =>
            ColumnKinds.Convert(SqlText.Name(own.Name), own.Kind, (columns.Named(inTable.Name) ?? own).Kind);

        string definitions = string.Join(", ", table.ColumnNames().Select(Definition));
        string names = ManagedTable.List(aligned.Select(column => column.Name));
        string values = string.Join(", ", staged.Zip(aligned, Value));
        db.Run(
            $"""
            CREATE TABLE {Table} ({definitions});
            INSERT INTO {Table} (_rowid_, {names}) SELECT _rowid_ + {rowIds.First}, {values} FROM {Staged};
            DROP TABLE {Staged};
            """
        );
    }

    /// <summary>Counts what putting them in place of the file's present rows will do.</summary>
    public LoadCounts CountChanges()
    {
        long present = db.ExecuteScalar<long>($"SELECT count(*) FROM {table.Current} WHERE {rowIds.Contain()}");
        return key.Count == 0 ? CountByValues(present) : CountByKey(present);
    }

    /// <summary>The note on keys that come more than once, if any do.</summary>
    public Note? RepeatedKeys(string fileName, string place)
    {
        if (key.Count == 0)
            return null;

        // Beside min(), SQLite takes a bare column from the row that has the minimum.
        (long repeats, long first, long last) = db.QuerySingle<(long, long, long)>(
            $"""
            SELECT sum(copies - 1), min(first), last
            FROM (SELECT count(*) AS copies, min(_rowid_) AS first, max(_rowid_) AS last
                  FROM {Table} GROUP BY {ManagedTable.List(key)} HAVING count(*) > 1)
            """
        );
        string places = $"{place}s {RowIds.LineOf(first)} and {RowIds.LineOf(last)}";
        return repeats == 0 ? null : LoadNotes.RepeatedKey(fileName, string.Join(", ", key), repeats, places);
    }

    private LoadCounts CountByValues(long present)
    {
        long unchanged = present == 0 ? 0 : CountEqualRows();
        return new LoadCounts
        {
            Added = file.Rows - unchanged,
            Unchanged = unchanged,
            Removed = present - unchanged,
        };
    }

    private long CountEqualRows()
    {
        string values = ManagedTable.List(Names);
        return db.ExecuteScalar<long>(
            $"""
            SELECT sum(min(old, new)) FROM (
                SELECT sum(dynrd_old) AS old, sum(1 - dynrd_old) AS new
                FROM (SELECT {values}, 1 AS dynrd_old FROM {table.Current} WHERE {rowIds.Contain()}
                      UNION ALL
                      SELECT {values}, 0 FROM {Table})
                GROUP BY {values})
            """
        );
    }

    private LoadCounts CountByKey(long present)
    {
        string sameKey = $"({ManagedTable.List(key, "old.")}) = ({ManagedTable.List(key, "new.")})";
        string sameValues = $"({ManagedTable.List(Names, "old.")}) IS ({ManagedTable.List(Names, "new.")})";
        KeyCounts keys = db.QuerySingle<KeyCounts>(
            $"""
            SELECT count(*) AS incoming,
                   count(old._rowid_) AS known,
                   sum(old._rowid_ > {rowIds.Last}) AS outdated,
                   sum(old._rowid_ <= {rowIds.Last} AND {sameValues}) AS unchanged,
                   sum({rowIds.Contain("old._rowid_")}) AS stillInFile
            FROM {Table} AS new LEFT JOIN {table.Current} AS old ON {sameKey}
            WHERE new._rowid_ IN (SELECT max(_rowid_) FROM {Table} GROUP BY {ManagedTable.List(key)})
            """
        );
        long repeatsInFile = file.Rows - keys.Incoming;
        return new LoadCounts
        {
            Added = keys.Incoming - keys.Known,
            Replaced = keys.Known - keys.Outdated - keys.Unchanged + repeatsInFile,
            Unchanged = keys.Unchanged,
            Outdated = keys.Outdated,
            Removed = present - keys.StillInFile,
        };
    }

    /// <summary>The file's distinct keys, by what the table has for them.</summary>
    private sealed class KeyCounts
    {
        public long Incoming { get; init; }
        public long Known { get; init; }
        public long Outdated { get; init; }
        public long Unchanged { get; init; }
        public long StillInFile { get; init; }
    }
}
