using System.Security.Cryptography;
using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>One file that a table holds: a row of dynrd_loads.</summary>
internal sealed record LoadEntry(long Id, long Position, string? Path, string Hash, string Format)
{
    /// <summary>The format of an entry that only keeps the place of a file whose content an earlier one has supplied.</summary>
    public const string Copy = "copy";

    public bool IsCopy => Format == Copy;

    public string? Sheet { get; init; }

    public string Options { get; init; } = "";

    /// <summary>JSON: what each of the file's columns holds.</summary>
    public string Columns { get; init; } = "{}";

    public long Rows { get; init; }
}

/// <summary>The files that make up one table now. Use it inside the transaction that changes the table.</summary>
internal sealed class LoadLedger(SqliteConnection connection, string table)
{
    private readonly Connection db = Connection.Of(connection);

    /// <summary>In order of position.</summary>
    public List<LoadEntry> Entries() =>
        db.List(
            "SELECT id, position, path, sha256, format, sheet, options, columns, "
                + "rows_loaded FROM dynrd_loads WHERE table_name = ?1 ORDER BY position",
            row => new LoadEntry(row[0].Integer, row[1].Integer, row.TextOrNull(2), row[3].Text, row[4].Text)
            {
                Sheet = row.TextOrNull(5),
                Options = row[6].Text,
                Columns = row[7].Text,
                Rows = row[8].Integer,
            },
            table
        );

    /// <summary>A file's path as entries hold it: relative to the database, so that the two can move together.</summary>
    public string? PathOf(InputFile file) =>
        file.Path is null ? null : Path.GetRelativePath(Folder(), file.Path).Replace('\\', '/');

    public bool StillExists(LoadEntry entry) =>
        entry.Path is not null && File.Exists(Path.Combine(Folder(), entry.Path));

    /// <summary>An entry for a file that comes after all the others. It is stored by <see cref="Save"/>, which must precede the next.</summary>
    public LoadEntry Next(InputFile file, string format) =>
        new(
            db.Number("SELECT max(id) FROM dynrd_loads") + 1,
            db.Number("SELECT max(position) + 1 FROM dynrd_loads WHERE table_name = ?1", table),
            PathOf(file),
            file.Hash,
            format
        );

    /// <summary>Adds an entry, or replaces the one with its id.</summary>
    public void Save(LoadEntry entry) =>
        db.Execute(
            """
            INSERT OR REPLACE INTO dynrd_loads (id, table_name, position, path, sheet, sha256, format, options, columns, rows_loaded, loaded_at)
            VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, strftime('%Y-%m-%dT%H:%M:%SZ'))
            """,
            entry.Id,
            table,
            entry.Position,
            entry.Path,
            entry.Sheet,
            entry.Hash,
            entry.Format,
            entry.Options,
            entry.Columns,
            entry.Rows
        );

    /// <summary>Removes an entry and its rejected rows.</summary>
    public void Forget(LoadEntry entry)
    {
        db.Execute("DELETE FROM dynrd_rejects WHERE load_id = ?1", entry.Id);
        db.Execute("DELETE FROM dynrd_loads WHERE id = ?1", entry.Id);
    }

    /// <summary>Removes every entry, as when the table has been dropped.</summary>
    public void ForgetAll()
    {
        db.Execute("DELETE FROM dynrd_rejects WHERE table_name = ?1", table);
        db.Execute("DELETE FROM dynrd_loads WHERE table_name = ?1", table);
    }

    /// <summary>A hash of the loads that make up the table; null if there are none. It does not see changes made with SQL.</summary>
    public string? Version(string salt = "") =>
        Entries().FindAll(entry => !entry.IsCopy) is [_, ..] entries
            ? Convert.ToHexStringLower(
                SHA256.HashData(
                    Encoding.UTF8.GetBytes(
                        salt
                            + string.Concat(entries.Select(entry => $"\0{entry.Hash}\0{entry.Format}\0{entry.Options}"))
                    )
                )
            )
            : null;

    private string Folder() =>
        Path.GetDirectoryName(connection.DataSource) is { Length: > 0 } folder ? folder : Environment.CurrentDirectory;
}
