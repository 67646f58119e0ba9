using System.Text.Json;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Running;

public sealed class RunTests
{
    [Fact]
    public void The_example_goes_from_an_extract_to_a_report_and_is_never_overwritten()
    {
        using var study = new SmallStudy();
        string demo = study.Folder.PathOf("demo");
        string toml = Path.Combine(demo, "study.toml");
        Tool.Run("init", demo).Succeeded();
        ToolResult first = Tool.Run("run", toml, "--format", "json");
        JsonElement estimate = first.Json.GetProperty("estimates")[0];
        Assert.Equal("glucose", estimate.GetProperty("name").GetString());

        // As in the tutorial, command by command.
        Near.Equal(4.9109, estimate.GetProperty("estimate").GetDouble(), relative: 1e-5);
        Assert.DoesNotContain("same-period", first.Output, StringComparison.Ordinal);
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
        const string Flags = "--unit patient --period year --running fbs --outcome health --cutoff 110 --gamma 0.8";
        string[] estimate = ["estimate", study.Folder.PathOf("inbox/a.csv"), .. Flags.Split(' ')];
        JsonElement theirs = Tool.Run([.. estimate, "--diagnostics", "--format", "json"]).Json;
        static IEnumerable<string> Fields(JsonElement item) => item.EnumerateObject().Select(field => $"{field}");

        foreach ((string list, string mark) in new[] { ("estimates", "name"), ("diagnostics", "estimate_name") })
        {
            IEnumerable<string> Marked(JsonElement item) => Fields(item).Prepend($"\"{mark}\": \"fbs\"");

            Assert.Equal(
                theirs.GetProperty(list).EnumerateArray().SelectMany(Marked),
                ours.GetProperty(list).EnumerateArray().SelectMany(Fields)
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
        Assert.Equal(10, Directory.GetFiles(study.Folder.PathOf("reports")).Length);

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
        using var study = new SmallStudy(steps);
        using var fresh = new SmallStudy(steps);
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
        [
            .. failed.Error.TrimEnd().Split('\n').Select(line => JsonDocument.Parse(line).RootElement),
        ];
        JsonElement[] runs = study.Runs();
        Assert.Equal((1, "error"), (failed.ExitCode, log[^1].GetProperty("level").GetString()));
        Assert.Contains(
            "study.toml line 8: There is no column 'absent'",
            log[^1].GetProperty("message").GetString(),
            StringComparison.Ordinal
        );
        Assert.Equal(reports, study.Reports());
        string[] fields = ["kind", "name", "status", "computed"];
        Assert.Equal(
            ["study study.toml done 1", "study study.toml failed 2", "estimate visits failed 1"],
            runs.Select(run => string.Join(' ', fields.Select(run.GetProperty)))
        );
        Assert.Equal(effect, runs[0].GetProperty("estimate").GetDouble());
        Assert.Equal(log[^1].GetProperty("message").GetString(), runs[1].GetProperty("error").GetString());
    }
}
