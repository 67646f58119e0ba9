using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>Reads one file for an estimate.</summary>
internal static class TableLoader
{
    /// <summary>
    /// Makes <paramref name="table"/> afresh, replacing any of that name. Its <c>_rowid_</c> is each row's line in the file.
    /// It works inside or outside a transaction, and leaves nothing behind if it fails.
    /// </summary>
    public static LoadedTable LoadForEstimate(
        SqliteConnection db,
        InputFile file,
        string table,
        ReadOptions options,
        ColumnChoice columns,
        Terminal terminal
    )
    {
        using RowReader reader = FileFormats.Open(file, options);
        using var work = new AllOrNothing(db, terminal.Cancellation);
        if (Connection.Of(db).HasTable("dynrd_rejects"))
            Connection.Of(db).Execute("DELETE FROM dynrd_rejects WHERE table_name = ?1 AND load_id IS NULL", table);
        LoadedTable loaded = new TableCopier(db, reader, options, terminal).Copy(
            $"main.{SqlText.Name(table)}",
            columns,
            table,
            loadId: null
        );
        work.Commit();
        return loaded;
    }
}
