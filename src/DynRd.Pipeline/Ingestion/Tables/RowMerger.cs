using Dapper;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>
/// Moves a file's rows into and out of a table. Of all the rows with one key, the table shows the one with the highest
/// rowid, and its twin holds the others.
/// </summary>
internal sealed class RowMerger(SqliteConnection db, ManagedTable table)
{
    /// <summary>Moves the rows of <see cref="IncomingRows.Table"/> in, and drops it.</summary>
    public void Merge()
    {
        string columns = ManagedTable.List(table.ColumnNames());
        db.Run($"INSERT INTO {table.Current} (_rowid_, {columns}) SELECT _rowid_, {columns} FROM {IncomingRows.Table}");

        List<string> key = table.Key();
        string keyColumns = ManagedTable.List(key);
        HideReplaced(key, among: $"({keyColumns}) IN (SELECT {keyColumns} FROM {IncomingRows.Table})");
        db.Run($"DROP TABLE {IncomingRows.Table}");
    }

    /// <summary>Takes a file's rows out, and brings back those that they had replaced.</summary>
    /// <param name="file">Its entry.</param>
    /// <param name="mayLackRows">Whether to go on if the user has deleted some of them.</param>
    /// <returns>How many of them the table showed.</returns>
    public long Withdraw(LoadEntry file, bool mayLackRows = false)
    {
        string fromFile = RowIds.Of(file).Contain();
        long shown = Count(table.Current, fromFile);
        long held = shown + Count(table.Replaced, fromFile);
        if (held > file.Rows || (held < file.Rows && !mayLackRows))
        {
            throw table.ChangedByHand(
                $"has {Wording.Count(held, "row")} from {file.File.Name} where "
                    + $"{Wording.Count(file.Rows)} were loaded"
            );
        }

        db.Run($"DELETE FROM {table.Replaced} WHERE {fromFile}");
        RestoreReplaced(by: fromFile);
        db.Run($"DELETE FROM {table.Current} WHERE {fromFile}");
        return shown;
    }

    /// <summary>Gives the table another key, as if every file had been loaded with it.</summary>
    /// <returns>How many rows are then replaced.</returns>
    public long Rekey(IReadOnlyList<string> key)
    {
        RestoreAll();
        if (key.FirstOrDefault(HasEmptyCell) is { } incomplete)
        {
            throw new DynRdException(
                $"The table {table.Name} has rows without a value in {incomplete}, so that cannot be part of its "
                    + $"key. Check {Option("key")}."
            );
        }

        table.SetKey(key);
        HideReplaced(key, among: "true");
        return Count(table.Replaced, "true");
    }

    /// <summary>Gives files other positions, all at once, as if they had been loaded in that order.</summary>
    public void Rerank(IReadOnlyDictionary<LoadEntry, long> positions)
    {
        RestoreAll();

        // Rowids are unique at every moment, so they pass through the negative numbers.
        foreach ((LoadEntry file, long position) in positions)
        {
            RowIds from = RowIds.Of(file);
            long shift = RowIds.Of(file with { Position = position }).First - from.First;
            db.Run($"UPDATE {table.Current} SET _rowid_ = -1 - (_rowid_ + {shift}) WHERE {from.Contain()}");
        }

        db.Run($"UPDATE {table.Current} SET _rowid_ = -1 - _rowid_ WHERE _rowid_ < 0");
        HideReplaced(table.Key(), among: "true");
    }

    public bool HasReplacedRows(LoadEntry file) => Count(table.Replaced, RowIds.Of(file).Contain()) > 0;

    public bool HasStandingRows(LoadEntry file) => Count(table.Current, RowIds.Of(file).Contain()) > 0;

    private void RestoreAll() => Move(table.Replaced, table.Current, rowIds: $"SELECT _rowid_ FROM {table.Replaced}");

    private long Count(string rows, string condition) =>
        db.ExecuteScalar<long>($"SELECT count(*) FROM {rows} WHERE {condition}");

    private bool HasEmptyCell(string column) =>
        db.ExecuteScalar<bool>($"SELECT 1 FROM {table.Current} WHERE {SqlText.Name(column)} IS NULL LIMIT 1");

    private void HideReplaced(IReadOnlyList<string> key, string among)
    {
        if (key.Count == 0)
            return;
        string sameKey = $"({ManagedTable.List(key, "later.")}) = ({ManagedTable.List(key, "shown.")})";
        string replaced = $"""
            SELECT _rowid_ FROM {table.Current} AS shown
            WHERE {among}
              AND EXISTS (SELECT 1 FROM {table.Current} AS later WHERE {sameKey} AND later._rowid_ > shown._rowid_)
            """;
        Move(table.Current, table.Replaced, replaced);
    }

    private void RestoreReplaced(string by)
    {
        string key = ManagedTable.List(table.Key());
        if (key == "")
            return;
        string latestOfEachKey = $"""
            SELECT max(_rowid_) FROM {table.Replaced}
            WHERE ({key}) IN (SELECT {key} FROM {table.Current} WHERE {by})
            GROUP BY {key}
            """;
        Move(table.Replaced, table.Current, latestOfEachKey);
    }

    private void Move(string from, string to, string rowIds)
    {
        string columns = ManagedTable.List(table.ColumnNames());
        db.Run(
            $"""
            CREATE TABLE temp.dynrd_moved (id INTEGER PRIMARY KEY);
            INSERT INTO temp.dynrd_moved {rowIds};
            INSERT INTO {to} (_rowid_, {columns})
            SELECT _rowid_, {columns} FROM {from} WHERE _rowid_ IN temp.dynrd_moved;
            DELETE FROM {from} WHERE _rowid_ IN temp.dynrd_moved;
            DROP TABLE temp.dynrd_moved;
            """
        );
    }
}
