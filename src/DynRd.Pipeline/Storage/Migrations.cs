using System.Globalization;
using System.Reflection;
using Dapper;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Storage;

/// <summary>Brings a database up to this version with the numbered files in migrations/.</summary>
internal static class Migrations
{
    private const string ResourcePrefix = "migrations/";

    private static readonly Assembly Resources = typeof(Migrations).Assembly;

    /// <summary>The files' names, such as 001_runs, in order.</summary>
    private static readonly string[] Known =
    [
        .. Resources
            .GetManifestResourceNames()
            .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(resource => resource[ResourcePrefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    public static void RefuseIfNewer(SqliteConnection db, string path)
    {
        int latestKnown = VersionOf(Known[^1]);
        int latestApplied = Applied(db).DefaultIfEmpty().Max();
        if (latestApplied > latestKnown)
        {
            throw new DynRdException(
                $"{path} was written by a newer DynRd (it has migration {latestApplied}; this version knows up to "
                    + $"{latestKnown}). It was not changed. Update dynrd to use it."
            );
        }
    }

    /// <summary>Applies every migration that the database lacks, or none.</summary>
    public static void Apply(SqliteConnection db)
    {
        if (Missing(db).Length == 0)
            return;

        // Otherwise dropping a table, to replace it, would delete the rows that refer to it.
        db.Run("PRAGMA foreign_keys = OFF");
        using (SqliteTransaction transaction = db.BeginTransaction())
        {
            db.Run(
                """
                CREATE TABLE IF NOT EXISTS dynrd_migrations (
                    version INTEGER PRIMARY KEY, name TEXT NOT NULL, applied_at TEXT NOT NULL)
                """
            );

            // Another process may have migrated between the look above and this lock.
            foreach (string name in Missing(db))
                ApplyOne(db, name);
            transaction.Commit();
        }

        db.Run("PRAGMA foreign_keys = ON");
    }

    private static void ApplyOne(SqliteConnection db, string name)
    {
        using var script = new StreamReader(Resources.GetManifestResourceStream(ResourcePrefix + name)!);
        db.Run(script.ReadToEnd());
        db.Execute(
            """
            INSERT INTO dynrd_migrations (version, name, applied_at)
            VALUES (@version, @name, strftime('%Y-%m-%dT%H:%M:%SZ'))
            """,
            new { version = VersionOf(name), name }
        );
    }

    private static string[] Missing(SqliteConnection db)
    {
        int[] applied = Applied(db);
        return Array.FindAll(Known, name => !applied.Contains(VersionOf(name)));
    }

    private static int[] Applied(SqliteConnection db) =>
        db.HasTable("dynrd_migrations") ? [.. db.Query<int>("SELECT version FROM dynrd_migrations")] : [];

    private static int VersionOf(string name) => int.Parse(name.Split('_')[0], CultureInfo.InvariantCulture);
}
