using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>Moves a file's rows into and out of a table. Of all the rows with one key, the table shows the one with the highest rowid.</summary>
internal sealed class RowMerger(Connection db, ManagedTable table)
{
    /// <summary>The rows about to be merged, with the table's columns and their final rowids.</summary>
    public const string Incoming = "temp.dynrd_incoming";

    private readonly List<string> key = table.Key(),
        columns = table.ColumnNames();

    private string Columns => ManagedTable.List(columns);

    private string Key => ManagedTable.List(key);

    /// <summary>Counts what merging <see cref="Incoming"/> in place of a file's present rows will do.</summary>
    public LoadCounts Foresee(LoadEntry file, bool corrected, IReadOnlyList<string> compared)
    {
        string values = ManagedTable.List(compared);
        long before = corrected
            ? db.Number($"SELECT count(*) FROM {table.Current} WHERE {ManagedTable.From(file)}")
            : 0;
        if (key.Count == 0)
        {
            long same = !corrected
                ? 0
                : db.Number(
                    $"""
                    SELECT sum(min(old, new)) FROM (
                        SELECT sum(dynrd_old) AS old, sum(1 - dynrd_old) AS new
                        FROM (SELECT {values}, 1 AS dynrd_old FROM {table.Current} WHERE {ManagedTable.From(
                        file
                    )} UNION ALL SELECT {values}, 0 FROM {Incoming})
                        GROUP BY {values})
                    """
                );
            return new()
            {
                Added = file.Rows - same,
                Unchanged = same,
                Removed = before - same,
            };
        }

        long[] found = db.List(
            $"""
            SELECT count(*), count(t._rowid_), sum(t._rowid_ >= {(file.Position + 1) * ManagedTable.LinesPerFile}),
                   sum(t._rowid_ < {(file.Position + 1) * ManagedTable.LinesPerFile}
                       AND ({ManagedTable.List(compared, "t.")}) IS ({ManagedTable.List(compared, "i.")})),
                   sum({ManagedTable.From(file, "t._rowid_")})
            FROM {Incoming} AS i LEFT JOIN {table.Current} AS t ON {SameKey("t", "i")}
            WHERE i._rowid_ IN (SELECT max(_rowid_) FROM {Incoming} GROUP BY {Key})
            """,
            row => new[] { row[0].Integer, row[1].Integer, row[2].Integer, row[3].Integer, row[4].Integer }
        )[0];
        (long keys, long known, long outdated, long unchanged, long kept) = (
            found[0],
            found[1],
            found[2],
            found[3],
            found[4]
        );
        return new()
        {
            Added = keys - known,
            Replaced = known - outdated - unchanged + (file.Rows - keys),
            Unchanged = unchanged,
            Outdated = outdated,
            Removed = before - kept,
        };
    }

    /// <summary>The note on keys that <see cref="Incoming"/> has more than once, if there are any.</summary>
    public Note? Repeats(string file, string place)
    {
        if (key.Count == 0)
            return null;
        (long extra, long first, long last) = db.List(
            $"""
            SELECT sum(copies - 1), min(first) % {ManagedTable.LinesPerFile}, last % {ManagedTable.LinesPerFile}
            FROM (SELECT count(*) AS copies, min(_rowid_) AS first, max(_rowid_) AS last FROM {Incoming} GROUP BY {Key} HAVING count(*) > 1)
            """,
            row => (row[0].Integer, row[1].Integer, row[2].Integer)
        )[0];
        return extra == 0
            ? null
            : new(
                "repeated-key",
                $"{file} repeats a key ({string.Join(", ", key)}) in {Wording.Count(extra, "row")}, first on {place}s "
                    + $"{first} and {last}. The last row of each key was kept. If they are different observations, add a column to --key."
            );
    }

    /// <summary>Takes a file's rows out, and brings back those that they had replaced. Gives the number taken from the table itself.</summary>
    public long Withdraw(LoadEntry file)
    {
        string rows = ManagedTable.From(file);
        long shown = db.Number($"SELECT count(*) FROM {table.Current} WHERE {rows}");
        long held = shown + db.Number($"SELECT count(*) FROM {table.Replaced} WHERE {rows}");
        if (held != file.Rows)
        {
            throw table.ChangedByHand(
                $"has {Wording.Count(held, "row")} from {file.Path ?? "standard input"} where "
                    + $"{Wording.Count(file.Rows)} were loaded"
            );
        }

        db.Run($"DELETE FROM {table.Replaced} WHERE {rows}");
        if (key.Count > 0)
        {
            Move(
                table.Replaced,
                table.Current,
                $"""
                SELECT max(_rowid_) FROM {table.Replaced} WHERE ({Key}) IN (SELECT {Key} FROM {table.Current} WHERE {rows}) GROUP BY {Key}
                """
            );
        }

        db.Run($"DELETE FROM {table.Current} WHERE {rows}");
        return shown;
    }

    public void Merge()
    {
        db.Run($"INSERT INTO {table.Current} (_rowid_, {Columns}) SELECT _rowid_, {Columns} FROM {Incoming}");
        if (key.Count > 0)
            HideReplaced($"({Key}) IN (SELECT {Key} FROM {Incoming})");
    }

    /// <summary>Gives the table another key, as if every file had been loaded with it, and says how many rows are then replaced.</summary>
    public long Rekey(IReadOnlyList<string> newKey)
    {
        Move(table.Replaced, table.Current, $"SELECT _rowid_ FROM {table.Replaced}");
        foreach (string column in newKey)
        {
            if (
                !columns.Contains(column)
                || db.Number($"SELECT 1 FROM {table.Current} WHERE {Sql.Native.SqlText.Name(column)} IS NULL") == 1
            )
            {
                throw new DynRdException(
                    $"The table {table.Name} has rows without a value in {column}, "
                        + "so that cannot be part of its key. Check --key."
                );
            }
        }

        table.SetKey(newKey);
        key.Clear();
        key.AddRange(newKey);
        HideReplaced("true");
        return db.Number($"SELECT count(*) FROM {table.Replaced}");
    }

    private string SameKey(string a, string b) =>
        $"({ManagedTable.List(key, a + ".")}) = ({ManagedTable.List(key, b + ".")})";

    private void HideReplaced(string among) =>
        Move(
            table.Current,
            table.Replaced,
            $"""
            SELECT _rowid_ FROM {table.Current} AS t
            WHERE {among} AND EXISTS (SELECT 1 FROM {table.Current} AS later WHERE {SameKey(
                "later",
                "t"
            )} AND later._rowid_ > t._rowid_)
            """
        );

    private void Move(string from, string to, string rowids) =>
        db.Run(
            $"""
            CREATE TABLE temp.dynrd_moved (id INTEGER PRIMARY KEY);
            INSERT INTO temp.dynrd_moved {rowids};
            INSERT INTO {to} (_rowid_, {Columns}) SELECT _rowid_, {Columns} FROM {from} WHERE _rowid_ IN temp.dynrd_moved;
            DELETE FROM {from} WHERE _rowid_ IN temp.dynrd_moved;
            DROP TABLE temp.dynrd_moved;
            """
        );
}
