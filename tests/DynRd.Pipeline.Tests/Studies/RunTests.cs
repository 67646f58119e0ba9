using System.Text.Json;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies;

public sealed class RunTests
{
    [Fact]
    public void The_example_goes_from_an_extract_to_a_report_and_is_never_overwritten()
    {
        using var study = new SmallStudy();
        string demo = study.Folder.PathOf("demo"),
            toml = Path.Combine(demo, "study.toml");
        Tool.Run("init", demo).Succeeded();
        ToolResult first = Tool.Run("run", toml, "--format", "json");
        JsonElement estimate = first.Json.GetProperty("estimates")[0];
        Assert.Equal("glucose", estimate.GetProperty("name").GetString());
        Near.Equal(5.4345, estimate.GetProperty("estimate").GetDouble(), relative: 1e-5); // As in the tutorial, command by command.
        Assert.Equal(first.Output, File.ReadAllText(Path.Combine(demo, "reports/latest.json")));
        Assert.Contains("<svg", File.ReadAllText(Path.Combine(demo, "reports/latest.html")), StringComparison.Ordinal);

        ToolResult again = Tool.Run("run", demo, "--format", "json");
        Assert.Equal(first.Output, again.Output);
        Assert.Contains("steps are up to date", again.Error, StringComparison.Ordinal);

        File.WriteAllText(toml, "mine");
        Assert.Equal(1, Tool.Run("init", demo).ExitCode);
        Assert.Equal("mine", File.ReadAllText(toml));
        File.Delete(study.Toml);
        Assert.Equal(1, Tool.Run("init", study.Folder.Root).ExitCode);
        Assert.False(File.Exists(study.Toml));
    }

    [Fact]
    public void The_json_is_that_of_the_command_with_names()
    {
        using var study = new SmallStudy();
        JsonElement ours = study.Run("--format", "json").Json;
        JsonElement theirs = Tool.Run(
            "estimate",
            study.Folder.PathOf("inbox/a.csv"),
            "--unit",
            "patient",
            "--period",
            "year",
            "--running",
            "fbs",
            "--outcome",
            "health",
            "--cutoff",
            "110",
            "--gamma",
            "0.8",
            "--diagnostics",
            "--format",
            "json"
        ).Json;
        foreach ((string list, string mark) in new[] { ("estimates", "name"), ("diagnostics", "estimate_name") })
        {
            Assert.Equal(
                theirs
                    .GetProperty(list)
                    .EnumerateArray()
                    .SelectMany(item =>
                        item.EnumerateObject().Select(field => $"{field}").Prepend($"\"{mark}\": \"fbs\"")
                    ),
                ours.GetProperty(list)
                    .EnumerateArray()
                    .SelectMany(item => item.EnumerateObject().Select(field => $"{field}"))
            );
        }
    }

    [Fact]
    public void An_unchanged_rerun_computes_nothing_and_restores_the_very_same_files()
    {
        using var study = new SmallStudy(
            Load
                + Script("CREATE TABLE clean AS SELECT *, patient % 2 AS odd FROM visits")
                + Estimate(table: "clean", more: "by = 'odd'\ncost = 1\nlags = 3\ngaps = 'zero'")
        );
        study.Deliver("a.csv", string.Join('\n', Patients(0, 300).Split('\n').Where((_, line) => line % 97 != 5)));
        study.Run().Succeeded();
        Assert.Equal("1 1 1", study.Work());
        string[] reports = study.Reports();
        DateTime written = File.GetLastWriteTimeUtc(study.Folder.PathOf("reports/latest.html"));

        study.Run().Succeeded();
        Assert.Equal("0 0 0", study.Work());
        Assert.Equal(written, File.GetLastWriteTimeUtc(study.Folder.PathOf("reports/latest.html")));
        Assert.Equal(9, Directory.GetFiles(study.Folder.PathOf("reports")).Length);

        Directory.Delete(study.Folder.PathOf("reports"), recursive: true);
        study.Run().Succeeded();
        Assert.Equal("0 0 0", study.Work());
        Assert.Equal(reports, study.Reports());
        Assert.Equal(["done", "done", "done"], study.Statuses());
        Assert.Equal("1", study.Query("SELECT count(*) FROM dynrd_runs"));
    }

    [Fact]
    public void Only_the_estimates_that_a_change_affects_are_redone()
    {
        string Steps(string more) =>
            Load
            + Script("CREATE VIEW early AS SELECT * FROM visits WHERE patient <= 200")
            + Estimate("all")
            + Estimate("early", "early", more);
        using var study = new SmallStudy(Steps(""));
        string Computed()
        {
            study.Run().Succeeded();
            return study.Query(
                """
                SELECT group_concat(name) FROM dynrd_study_estimates JOIN dynrd_runs ON id = run_id
                WHERE NOT reused AND study_run_id = (SELECT max(id) FROM dynrd_study_runs)
                """
            );
        }

        Assert.Equal("all,early", Computed());
        study.Deliver("b.csv", Patients(200, 50));
        Assert.Equal("all", Computed());
        study.Define(Steps("kernel = 'uniform'"));
        Assert.Equal("early", Computed());
        study.Query("UPDATE visits SET health = health + 1 WHERE patient = 250");
        Assert.Equal("all", Computed());
        study.Query("UPDATE dynrd_study_state SET content = '{' WHERE step = 'estimate early'");
        Assert.Equal("early", Computed());
        Directory.Delete(study.Folder.PathOf("inbox"), recursive: true);
        Assert.Equal("", Computed());
    }

    [Fact]
    public void A_corrected_file_gives_what_a_fresh_load_gives()
    {
        string steps =
            Load
            + Script("CREATE TABLE clean AS SELECT * FROM visits; UPDATE clean SET health = 2 * health")
            + Estimate(table: "clean");
        using SmallStudy study = new(steps),
            fresh = new(steps);
        study.Deliver("b.csv", Patients(200, 60));
        double before = study.Effect();
        string corrected = Patients(20, 180).Replace(".1\n", ".9\n", StringComparison.Ordinal);
        study.Deliver("a.csv", corrected);
        fresh.Deliver("a.csv", corrected);
        fresh.Deliver("b.csv", Patients(200, 60));

        Assert.NotEqual(before, study.Effect());
        Assert.Equal("1 1 1", study.Work());
        fresh.Run().Succeeded();
        Assert.Equal(fresh.Latest("csv"), study.Latest("csv"));
    }

    [Fact]
    public void Sql_steps_start_afresh_whenever_they_or_their_tables_change()
    {
        string Steps(int times) =>
            Load
            + Script("BEGIN; CREATE TABLE IF NOT EXISTS clean AS SELECT * FROM visits; COMMIT;")
            + Script("UPDATE clean SET health = :times * health")
            + $"params = {{ times = {times} }}\n"
            + Estimate(table: "clean", more: "bandwidth = 8");
        using var study = new SmallStudy(Steps(1));
        double plain = study.Effect();
        study.Define(Steps(2));
        Near.Equal(2 * plain, study.Effect());
        study.Define(Steps(3));
        Near.Equal(3 * plain, study.Effect());

        study.Query("UPDATE clean SET health = 0");
        Near.Equal(3 * plain, study.Effect());
        Assert.Equal("0 2 0", study.Work());
        study.Query("UPDATE visits SET health = -health");
        Near.Equal(-3 * plain, study.Effect());
    }

    [Fact]
    public void A_table_kept_by_hand_survives_and_is_watched()
    {
        using var study = new SmallStudy(
            Load
                + Estimate(table: "clean")
                + Script(
                    """
                    CREATE TABLE IF NOT EXISTS withdrawn (patient INTEGER);
                    CREATE INDEX by_year ON visits (year);
                    CREATE TABLE clean AS SELECT * FROM visits WHERE patient NOT IN withdrawn;
                    """
                )
        );
        study.Run().Succeeded();
        study.Query("INSERT INTO withdrawn VALUES (1), (2)");
        Assert.Equal(
            198,
            study.Run("--format", "json").Json.GetProperty("estimates")[0].GetProperty("units").GetInt32()
        );
    }

    [Fact]
    public void A_table_that_the_steps_did_not_make_is_never_lost()
    {
        using var study = new SmallStudy(Load + Script("CREATE TABLE mine AS SELECT 1 AS x") + Estimate());
        study.Run().Succeeded();
        study.Query("DROP TABLE mine; CREATE TABLE mine (n INTEGER); INSERT INTO mine VALUES (7)");
        study.Define(Load + Script("ALTER TABLE mine RENAME TO theirs") + Estimate());
        Assert.Contains("drop or rename mine", study.Run().Error, StringComparison.Ordinal);
        study.Define(Load + Script("UPDATE mine SET n = n + 1") + Estimate());
        Assert.Contains("changes pile up", study.Run().Succeeded().Error, StringComparison.Ordinal);
        study.Run().Succeeded();
        Assert.Equal("8", study.Query("SELECT n FROM mine"));
    }

    [Theory]
    [InlineData("CREATE TABLE clean AS SELECT * FROM visits WHERE year <= strftime('%Y', 'now') + 100")]
    [InlineData("CREATE TABLE clean AS SELECT *, random() AS draw FROM visits")]
    [InlineData("CREATE TEMP VIEW clean AS SELECT * FROM visits")]
    [InlineData(
        "ATTACH ':memory:' AS other; CREATE TABLE other.t AS SELECT * FROM visits; CREATE TABLE clean AS SELECT * FROM t; DETACH other"
    )]
    public void Sql_whose_result_no_hash_can_foresee_runs_every_time(string sql)
    {
        using var study = new SmallStudy(Load + Script(sql) + Estimate(table: "clean"));
        study.Run().Succeeded();
        study.Run().Succeeded();
        Assert.Equal("0 1 0", study.Work());
    }

    [Theory]
    [InlineData("UPDATE visits SET fbs = fbs * 18", "visits holds loaded files")]
    [InlineData("DELETE FROM Visits", "visits holds loaded files")]
    [InlineData("ALTER TABLE visits ADD COLUMN x", "visits holds loaded files")]
    [InlineData("DROP TABLE visits", "visits holds loaded files")]
    [InlineData("ROLLBACK", "ROLLBACK would undo")]
    [InlineData("SELECT nothing_here FROM visits", "no such column")]
    public void A_failed_step_undoes_all_the_steps(string sql, string reason)
    {
        using var study = new SmallStudy(
            Load + Script("CREATE TABLE first (x); COMMIT") + Script($"SELECT 1;\n{sql}") + Estimate()
        );
        ToolResult result = study.Run();
        Assert.Equal(1, result.ExitCode);
        Assert.Contains(
            $"study.toml line 12: In the statement at line 2 of its SQL: {reason}",
            result.Error,
            StringComparison.Ordinal
        );
        Assert.Equal(
            "0 2400",
            study.Query(
                "SELECT (SELECT count(*) FROM sqlite_schema WHERE name = 'first') || ' ' || count(*) FROM visits"
            )
        );
    }

    [Fact]
    public void Strict_gives_exit_3_with_the_report_even_when_the_estimate_is_reused()
    {
        using var study = new SmallStudy(
            Load + Estimate(more: "strict = true\nthresholds = { horizon.warn = 0.001, horizon.fail = 0.002 }")
        );
        Assert.Equal(3, study.Run().ExitCode);
        Assert.Equal(3, study.Run().ExitCode);
        Assert.Contains("\"status\": \"fail\"", study.Latest("json"), StringComparison.Ordinal);
        Assert.True(study.Runs()[1].GetProperty("failed_checks").GetInt32() > 0);
    }

    [Fact]
    public void Names_stay_text_and_negative_numbers_stay_numbers()
    {
        using var study = new SmallStudy(Load + Estimate("=1+<b>\"x\"", more: "rule = 'lt'") + Estimate("other"));
        double effect = study.Effect();
        Assert.True(effect < 0);
        Assert.StartsWith(
            $"\"'=1+<b>\"\"x\"\"\",dynamic,0.8,{effect:R},",
            study.Latest("csv").Split('\n')[1],
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("=1+<b>", study.Latest("html"), StringComparison.Ordinal);
        Assert.Contains("&lt;b&gt;", study.Latest("html"), StringComparison.Ordinal);
        Assert.Contains(@"\textless{}b", study.Run("--format", "latex").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_ledger_lists_studies_and_single_estimates_and_the_log_is_json_lines()
    {
        using var study = new SmallStudy();
        double effect = study.Effect();
        string[] reports = study.Reports();
        study.Define(Load + Estimate("lost", more: "treatment = 'absent'") + Estimate(more: "level = 0.9"));
        ToolResult failed = study.Run("--log", "json");
        Tool.Run("estimate", study.Db, "--table", "visits", "--cutoff", "110", "--gamma", "0.8", "--db", study.Db);

        JsonElement[] log =
            [.. failed.Error.TrimEnd().Split('\n').Select(line => JsonDocument.Parse(line).RootElement)],
            runs = study.Runs();
        Assert.Equal((1, "error"), (failed.ExitCode, log[^1].GetProperty("level").GetString()));
        Assert.Contains(
            "study.toml line 8: There is no column 'absent'",
            log[^1].GetProperty("message").GetString(),
            StringComparison.Ordinal
        );
        Assert.Equal(reports, study.Reports());
        Assert.Equal(
            ["study study.toml done 1", "study study.toml failed 2", "estimate visits failed 1"],
            runs.Select(run =>
                $"{run.GetProperty("kind")} {run.GetProperty("name")} {run.GetProperty("status")} {run.GetProperty("computed")}"
            )
        );
        Assert.Equal(effect, runs[0].GetProperty("estimate").GetDouble());
        Assert.Equal(log[^1].GetProperty("message").GetString(), runs[1].GetProperty("error").GetString());
    }
}
