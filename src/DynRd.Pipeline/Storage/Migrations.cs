using System.Globalization;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Storage;

/// <summary>Brings a database up to this version with the numbered files in migrations/. Each commits together with its ledger row.</summary>
internal static class Migrations
{
    private const string Prefix = "migrations/";

    private static readonly string[] Known =
    [
        .. typeof(Migrations)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    public static void RefuseIfNewer(SqliteConnection connection, string path)
    {
        int latest = Version(Known[^1]);
        if (Applied(connection).Find(version => version > latest) is > 0 and int newer)
        {
            throw new DynRdException(
                $"{path} was written by a newer DynRd (it has migration {newer}; this version knows up to {latest}). "
                    + "It was not changed. Update dynrd to use it."
            );
        }
    }

    public static void Apply(SqliteConnection connection)
    {
        List<int> applied = Applied(connection);
        if (Array.TrueForAll(Known, name => applied.Contains(Version(name))))
            return;

        // Another process may have migrated between the look above and this lock.
        using SqliteTransaction transaction = connection.BeginTransaction();
        connection.Run(
            "CREATE TABLE IF NOT EXISTS dynrd_migrations (version INTEGER PRIMARY KEY, name TEXT NOT NULL, applied_at TEXT NOT NULL)"
        );
        applied = Applied(connection);
        foreach (string name in Known.Where(name => !applied.Contains(Version(name))))
        {
            using var script = new StreamReader(typeof(Migrations).Assembly.GetManifestResourceStream(Prefix + name)!);
            connection.Run(script.ReadToEnd());
            connection.Run(
                $"INSERT INTO dynrd_migrations VALUES ({Version(name)}, '{name}', strftime('%Y-%m-%dT%H:%M:%SZ'))"
            );
        }

        transaction.Commit();
    }

    private static int Version(string name) =>
        int.Parse(name.AsSpan(0, name.IndexOf('_', StringComparison.Ordinal)), CultureInfo.InvariantCulture);

    private static List<int> Applied(SqliteConnection connection)
    {
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = "SELECT 1 FROM sqlite_schema WHERE name = 'dynrd_migrations'";
        if (command.ExecuteScalar() is null)
            return [];

        command.CommandText = "SELECT version FROM dynrd_migrations ORDER BY version DESC";
        using SqliteDataReader reader = command.ExecuteReader();
        var versions = new List<int>();
        while (reader.Read())
            versions.Add(reader.GetInt32(0));
        return versions;
    }
}
