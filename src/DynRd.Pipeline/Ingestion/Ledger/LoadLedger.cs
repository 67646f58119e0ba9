using System.Security.Cryptography;
using System.Text;
using Dapper;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>
/// The files that make up one table, as dynrd_files lists them. Use it inside the transaction that changes the table.
/// </summary>
/// <param name="db">A migrated database.</param>
/// <param name="table">The table.</param>
/// <param name="kept">Whether the table keeps the file of an estimate, and was not filled by a load.</param>
internal sealed class LoadLedger(SqliteConnection db, string table, bool kept = false)
{
    private const string SelectEntries = """
        SELECT id, position, path, sha256 AS hash, sheet, patient, dictionaries, options,
               reader_version AS readerVersion, format, columns, rows_loaded AS rows
        FROM dynrd_files
        """;

    private string Folder =>
        Path.GetDirectoryName(db.DataSource) is { Length: > 0 } folder ? folder : Environment.CurrentDirectory;

    /// <summary>The entries of all the files that estimates have kept, and whose tables still exist.</summary>
    public static List<LoadEntry> KeptEntries(SqliteConnection db) =>
        Read(db, "WHERE kept = 1 AND table_name IN (SELECT name FROM sqlite_schema)", parameters: null);

    /// <summary>Whether a load has brought these bytes to any table.</summary>
    public static bool HasLoaded(SqliteConnection db, string hash) =>
        db.ExecuteScalar<bool>("SELECT 1 FROM dynrd_files WHERE kept = 0 AND sha256 = @hash", new { hash });

    /// <summary>In order of position.</summary>
    public List<LoadEntry> Entries() =>
        Read(db, "WHERE kept = @kept AND table_name = @table ORDER BY position", new { kept, table });

    /// <summary>A file's path as entries hold it: relative to the database, so that both can move together.</summary>
    public string? PathOf(InputFile file) =>
        file.Path is null ? null : Path.GetRelativePath(Folder, file.Path).Replace('\\', '/');

    /// <summary>Classifies the files of a load, looking on the disk to tell a move from a copy.</summary>
    public List<Arrival> Classify(IReadOnlyList<DeliveredFile> files, Terminal terminal)
    {
        var hashes = new Dictionary<string, string?>();
        bool HasLeft(LoadEntry entry)
        {
            if (entry.File.Path is not { } path)
                return true;
            if (!hashes.ContainsKey(path))
                hashes[path] = HashOfFileAt(Path.Combine(Folder, path), terminal);
            return hashes[path] != entry.Hash;
        }

        return Arrivals.Classify(Entries(), files, HasLeft);
    }

    /// <summary>An entry for a file, with no rows yet. Save it before asking for another.</summary>
    public LoadEntry EntryFor(Arrival arrival)
    {
        long id = arrival.Earlier?.Id ?? db.ExecuteScalar<long>("SELECT coalesce(max(id), 0) + 1 FROM dynrd_files");
        return new LoadEntry(id, arrival.Position, arrival.File);
    }

    /// <summary>Adds an entry, or replaces the one at its position.</summary>
    public void Save(LoadEntry entry) =>
        db.Execute(
            """
            INSERT OR REPLACE INTO dynrd_files (
                id, kept, table_name, position, path, sha256, sheet, patient, dictionaries, options, reader_version,
                format, columns, rows_loaded, loaded_at)
            VALUES (
                @Id, @kept, @table, @Position, @Path, @Hash, @Sheet, @Patient, @Dictionaries, @Options, @Version,
                @Format, @Columns, @Rows, strftime('%Y-%m-%dT%H:%M:%SZ'))
            """,
            new
            {
                entry.Id,
                kept,
                table,
                entry.Position,
                entry.File.Path,
                entry.Hash,
                entry.File.Content.Sheet,
                entry.File.Content.Patient,
                entry.File.Content.Dictionaries,
                entry.File.Reader.Options,
                entry.File.Reader.Version,
                entry.Format,
                entry.Columns,
                entry.Rows,
            }
        );

    public void ForgetRejects(LoadEntry entry) =>
        db.Execute("DELETE FROM dynrd_rejects WHERE load_id = @Id", new { entry.Id });

    /// <summary>Removes every entry and rejected row, as when the table has been dropped.</summary>
    public void ForgetAll() =>
        db.Execute(
            """
            DELETE FROM dynrd_rejects WHERE table_name = @table;
            DELETE FROM dynrd_files WHERE kept = @kept AND table_name = @table;
            """,
            new { kept, table }
        );

    /// <summary>Has each file read again when it next arrives. It keeps its rank.</summary>
    public void MarkRowsLost() =>
        db.Execute(
            "UPDATE dynrd_files SET reader_version = NULL WHERE kept = @kept AND table_name = @table",
            new { kept, table }
        );

    /// <summary>A hash of the loads that make up the table. It does not see changes made with SQL.</summary>
    public string Version()
    {
        IEnumerable<string> loads = Entries()
            .Where(entry => !entry.IsPlaceholder)
            .Select(entry => $"\0{entry.Hash}\0{entry.Format}\0{entry.File.Reader.Options}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(loads))));
    }

    private static List<LoadEntry> Read(SqliteConnection db, string condition, object? parameters) =>
        [.. db.Query<StoredEntry>($"{SelectEntries} {condition}", parameters).Select(row => row.ToEntry())];

    /// <summary>Null if nothing lies there that could be loaded.</summary>
    private static string? HashOfFileAt(string path, Terminal terminal)
    {
        if (!Disk.HasContent(path))
            return null;
        try
        {
            using var file = InputFile.Open(path, terminal);
            return file.Hash;
        }
        catch (Exception fault) when (fault is DynRdException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>A row of dynrd_files, as Dapper fills it.</summary>
    private sealed class StoredEntry
    {
        public long Id { get; init; }
        public long Position { get; init; }
        public string? Path { get; init; }
        public required string Hash { get; init; }
        public string? Sheet { get; init; }
        public string? Patient { get; init; }
        public string? Dictionaries { get; init; }
        public required string Options { get; init; }
        public int? ReaderVersion { get; init; }
        public string? Format { get; init; }
        public required string Columns { get; init; }
        public long Rows { get; init; }

        public LoadEntry ToEntry()
        {
            var content = new FileContent(Hash)
            {
                Sheet = Sheet,
                Patient = Patient,
                Dictionaries = Dictionaries,
            };
            var file = new DeliveredFile(Path, content, new ReaderSettings(Options, ReaderVersion));
            return new LoadEntry(Id, Position, file)
            {
                Format = Format,
                Columns = Columns,
                Rows = Rows,
            };
        }
    }
}
