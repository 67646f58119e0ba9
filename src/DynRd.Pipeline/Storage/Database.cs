using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Storage;

/// <summary>Opens SQLite databases. No connection is pooled, so disposing one closes its file.</summary>
internal static class Database
{
    private const int SecondsToWaitForWriter = 30;

    // SQLite counts its memory under one lock for the whole process, at which connections on other cores would queue.
    static Database()
    {
        const int MemoryStatistics = 9;
        SQLitePCL.Batteries_V2.Init();
        SQLitePCL.raw.sqlite3_config(MemoryStatistics, 0);
    }

    /// <summary>Opens a database for DynRd to keep things in, creating and migrating it as needed.</summary>
    /// <exception cref="DynRdException">The file is not a database, or a newer version wrote it. It is left untouched.</exception>
    public static SqliteConnection Open(string path) =>
        Connect(CreateIfMissing(path), SqliteOpenMode.ReadWrite, connection =>
        {
            Migrations.RefuseIfNewer(connection, path);
            if (new FileInfo(path).Length == 0)
                connection.Run("PRAGMA page_size = 16384; PRAGMA journal_mode = WAL");
            Migrations.Apply(connection);
        });

    /// <summary>Opens an existing database so that nothing can change it.</summary>
    public static SqliteConnection OpenReadOnly(string path) =>
        Connect(Existing(path), SqliteOpenMode.ReadOnly, connection => connection.Run("PRAGMA schema_version"));

    /// <summary>
    /// Opens an existing database for DynRd's own queries. A read-only connection cannot remove the -wal and -shm files that it makes, so
    /// where there is no journal that closing could write into the file, this is an ordinary connection that refuses to write.
    /// </summary>
    public static SqliteConnection OpenToQuery(string path) =>
        File.Exists(path + "-wal") || File.Exists(path + "-journal")
            ? OpenReadOnly(path)
            : Connect(Existing(path), SqliteOpenMode.ReadWrite, connection =>
                connection.Run("PRAGMA query_only = ON; PRAGMA schema_version")
            );

    /// <summary>Opens an existing database, or <c>:memory:</c>, for the user's own statements. It is not migrated.</summary>
    public static SqliteConnection OpenAsItIs(string path) =>
        Connect(path == ":memory:" ? path : Existing(path), SqliteOpenMode.ReadWrite, connection =>
            Migrations.RefuseIfNewer(connection, path)
        );

    /// <summary>A private database that spills to disk as it grows. SQLite unlinks its file at once, so even a kill leaves none.</summary>
    public static SqliteConnection OpenTemporary() =>
        Connect("", SqliteOpenMode.ReadWriteCreate, connection =>
            connection.Run("PRAGMA page_size = 65536; PRAGMA synchronous = OFF")
        );

    /// <summary>Whether a file starts with SQLite's header. Ask before connecting: closing a file drops this process's locks on it.</summary>
    public static bool IsSqlite(string path)
    {
        ReadOnlySpan<byte> magic = "SQLite format 3\0"u8;

        // A pipe reports no length, and must not be read here: its bytes would be gone.
        if (
            !File.Exists(path)
            || (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
                is not FileInfo { Exists: true, Length: > 0 }
        )
        {
            return false;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        Span<byte> header = stackalloc byte[magic.Length];
        return header[..file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false)].SequenceEqual(magic);
    }

    /// <summary>Runs statements that take no parameters, without the start-up cost of a mapper.</summary>
    public static void Run(this SqliteConnection connection, string sql)
    {
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    private static string Existing(string path) =>
        File.Exists(path)
            ? path
            : throw new DynRdException($"There is no database at {path}. Check the path, or make one with dynrd load.");

    private static string CreateIfMissing(string path)
    {
        if (!File.Exists(path))
        {
            // SQLite gives its journal files the database's permissions.
            var owned = new FileStreamOptions
            {
                Mode = FileMode.OpenOrCreate,
                Access = FileAccess.Write,
                Share = FileShare.ReadWrite,
            };
            if (!OperatingSystem.IsWindows())
                owned.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            new FileStream(path, owned).Dispose();
        }

        return Existing(path);
    }

    private static SqliteConnection Connect(string source, SqliteOpenMode mode, Action<SqliteConnection> prepare)
    {
        string full = source is "" or ":memory:" ? source : Path.GetFullPath(source);
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = full,
            Mode = mode,
            Pooling = false,
            DefaultTimeout = SecondsToWaitForWriter,
        };
        var connection = new SqliteConnection(settings.ConnectionString);
        try
        {
            connection.Open();
            prepare(connection);
            return connection;
        }
        catch (Exception fault)
        {
            connection.Dispose();
            if (fault is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_NOTADB })
            {
                throw new DynRdException(
                    $"{source} is not a SQLite database. Check the path and the order of the arguments.",
                    fault
                );
            }

            throw;
        }
    }
}
