using System.Security.Cryptography;
using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Tests.Estimates;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Storage;

public sealed class KeptRunTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Db => folder.PathOf("kept.db");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_rows_the_run_and_its_estimates_are_kept()
    {
        Balanced.Run(Balanced.File, "--db", Db, "--diagnostics").Succeeded();

        Assert.Equal(9600, Ask<long>("SELECT count(*) FROM balanced"));
        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Balanced.File))),
            Ask<string>("SELECT input_hash FROM dynrd_runs")
        );
        Assert.Equal(110, OptionsJson.Read(Ask<string>("SELECT options FROM dynrd_runs")).Cutoff);
        Assert.Equal(Tool.Run("--version").Output.Trim(), Ask<string>("SELECT version FROM dynrd_runs"));
        Assert.Equal(9, Ask<long>("SELECT count(*) FROM dynrd_diagnostics"));
        Near.Equal(
            Balanced.Effect,
            Ask<double>(
                "SELECT estimate FROM dynrd_estimates JOIN dynrd_runs ON id = run_id WHERE timings ->> 'solve' > 0"
            )
        );
        Near.Equal(Balanced.Effect, Balanced.EffectOf(Db, "--table", "balanced", "--db", Db));
        Assert.Equal(2, Ask<long>("SELECT count(DISTINCT input_hash) FROM dynrd_runs WHERE status = 'done'"));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(Db));
    }

    [Theory]
    [InlineData("--kernel uniform --bandwidth 5 --vcov cr1", true)]
    [InlineData("--gamma 0.5,0.8 --method naive,static", true)]
    [InlineData("--cutoff 105", false)]
    [InlineData("--rule le", false)]
    [InlineData("--history", false)]
    public void A_rerun_uses_the_cache_only_when_the_panel_is_the_same_and_equals_a_fresh_run(
        string options,
        bool cached
    )
    {
        Balanced.Run(Balanced.File, "--db", Db).Succeeded();

        double again = Balanced.EffectOf(Balanced.File, [.. options.Split(' '), "--db", Db]);

        Near.Equal(Balanced.EffectOf(Balanced.File, options.Split(' ')), again, relative: 1e-12);
        Assert.Equal(cached, Ask<bool>("SELECT timings ->> 'load' IS NULL FROM dynrd_runs WHERE id = 2"));
    }

    [Fact]
    public void The_cache_keeps_notes_covariates_and_subgroups()
    {
        string[] command =
        [
            "estimate",
            TestFiles.InRepository("tests/Fixtures/ragged.csv"),
            "--db",
            Db,
            "--format",
            "json",
            .. "--unit patient --period year --running fbs --outcome health --cutoff 110".Split(' '),
            .. "--gamma 0.9 --covariates frailty --history --by counselled".Split(' '),
        ];

        JsonElement first = Tool.Run(command).Json;

        Assert.Equal(first.ToString(), Tool.Run(command).Json.ToString());
        Assert.NotEmpty(first.GetProperty("warnings").EnumerateArray());
        Assert.True(Ask<bool>("SELECT timings ->> 'load' IS NULL FROM dynrd_runs WHERE id = 2"));
    }

    [Fact]
    public void An_edited_table_or_a_damaged_cache_never_changes_the_files_estimate()
    {
        Balanced.Run(Balanced.File, "--db", Db).Succeeded();
        Ask<long>("UPDATE balanced SET y = 0; DELETE FROM dynrd_cache_blocks WHERE block = 1");

        Near.Equal(Balanced.Effect, Balanced.EffectOf(Balanced.File, "--db", Db));
        Assert.Equal(0, Ask<double>("SELECT total(y) FROM balanced"));
    }

    [Fact]
    public void A_changed_file_gets_a_table_of_its_own()
    {
        Balanced.Run(Balanced.File, "--db", Db).Succeeded();
        string changed = folder.Write(
            "balanced.csv",
            string.Join('\n', File.ReadLines(Balanced.File).Take(4801)) + "\n"
        );

        Near.Equal(Balanced.EffectOf(changed), Balanced.EffectOf(changed, "--db", Db));
        Assert.Equal(
            "9600 4800",
            Ask<string>("SELECT (SELECT count(*) FROM balanced) || ' ' || (SELECT count(*) FROM balanced_2)")
        );
    }

    [Fact]
    public void A_failed_run_is_in_the_ledger()
    {
        Assert.Equal(1, Balanced.Run(Balanced.File, "--db", Db, "--cutoff", "999").ExitCode);

        Assert.StartsWith(
            "The cutoff 999",
            Ask<string>("SELECT error FROM dynrd_runs WHERE status = 'failed'"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_database_from_a_newer_version_or_a_file_that_is_none_is_refused_untouched()
    {
        Ask<long>("INSERT INTO dynrd_migrations VALUES (999, '999_future', '2099-01-01')");
        foreach (
            (string path, string words) in new[]
            {
                (Db, "written by a newer DynRd"),
                (folder.Write("notes.txt", "Not a database."), "is not a SQLite database"),
            }
        )
        {
            byte[] before = File.ReadAllBytes(path);

            ToolResult result = Balanced.Run(Balanced.File, "--db", path);

            Assert.Equal(1, result.ExitCode);
            Assert.Contains(words, result.Error, StringComparison.Ordinal);
            Assert.Equal(before, File.ReadAllBytes(path));
        }
    }

    private T Ask<T>(string sql)
    {
        using SqliteConnection db = Database.Open(Db);
        return db.ExecuteScalar<T>(sql)!;
    }
}
