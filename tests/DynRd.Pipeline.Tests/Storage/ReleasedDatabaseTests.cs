using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Storage;

/// <summary>What any released version stored still opens whole. The fixtures come from tests/Fixtures/released/make.</summary>
public sealed class ReleasedDatabaseTests : IDisposable
{
    private static readonly string Fixtures = TestFiles.InRepository("tests/Fixtures/released");

    private readonly TempFolder folder = new();

    public static TheoryData<string> Releases =>
        [.. Directory.GetFiles(Fixtures, "*.tar.gz").Select(path => Path.GetFileName(path))];

    private string Db => folder.PathOf("clinic.db");

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public void No_released_migration_has_been_edited(string release)
    {
        Unpack(release);

        string[] released = Directory.GetFiles(folder.PathOf("migrations"));
        Assert.NotEmpty(released);
        Assert.All(released, path =>
            Assert.Equal(
                File.ReadAllText(path),
                File.ReadAllText(TestFiles.InRepository($"migrations/{Path.GetFileName(path)}"))
            )
        );
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Migrating_loses_no_row(string release)
    {
        Unpack(release);
        Dictionary<string, long> Counts(SqliteConnection db) =>
            db.Query<string>(
                    "SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'dynrd_migrations' AND name NOT LIKE 'dynrd_cache%'"
                )
                .ToDictionary(name => name, name => db.ExecuteScalar<long>($"SELECT count(*) FROM `{name}`"));
        Dictionary<string, long> before;
        using (SqliteConnection old = Database.OpenToQuery(Db))
            before = Counts(old);

        using SqliteConnection migrated = Database.Open(Db);

        Assert.Equal(2400, before["visits"]);
        Assert.Subset(Counts(migrated).ToHashSet(), before.ToHashSet());
        Assert.Equal("ok", migrated.ExecuteScalar<string>("PRAGMA integrity_check"));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void The_commands_go_on_from_where_that_release_stopped(string release)
    {
        Unpack(release);
        double Ask(string sql) =>
            Tool.Run("sql", Db, $"SELECT ({sql}) AS answer", "--format", "json")
                .Json[0]
                .GetProperty("answer")
                .GetDouble();
        double stored = Ask("SELECT estimate FROM dynrd_estimates WHERE run_id = 1");

        JsonElement rerun = Tool.Run("run", folder.PathOf("study.toml"), "--format", "json").Json;
        Tool.Run("load", Db, folder.PathOf("extract")).Succeeded();

        Near.Equal(stored, rerun.GetProperty("estimates")[0].GetProperty("estimate").GetDouble());
        Near.Equal(
            stored,
            Ask("SELECT estimate FROM dynrd_estimate('shaped', (SELECT options FROM dynrd_runs WHERE id = 1))")
        );
        Near.Equal(
            Ask(
                """SELECT estimate FROM dynrd_estimate('shaped', '{"cutoff": 110, "method": "static", "bandwidth": 8}')"""
            ),
            Ask("SELECT dynrd_solve(moments) ->> 'estimate' FROM kept_moments")
        );
        Assert.Equal(
            (0, 60),
            (Ask("SELECT files_loaded FROM dynrd_study_runs WHERE id = 2"), Ask("SELECT count(*) FROM readings"))
        );
        Assert.Equal(3, Tool.Run("runs", Db, "--format", "json").Json.GetArrayLength());
    }

    private void Unpack(string release)
    {
        using var archive = new GZipStream(File.OpenRead(Path.Combine(Fixtures, release)), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(archive, folder.Root, overwriteFiles: false);
    }
}
