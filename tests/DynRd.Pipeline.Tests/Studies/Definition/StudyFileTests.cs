using CsCheck;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Tests.Ingestion;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Studies.Definition;

public sealed class StudyFileTests
{
    [Fact]
    public void Every_fault_is_reported_at_its_line_and_nothing_is_run()
    {
        using var folder = new TempFolder();
        ToolResult result = Tool.Run(
            "run",
            folder.Write(
                "study.toml",
                """
                database = "clinic.db"
                schedule = "0 25 * * *"
                time_zone = "Europe/Londn"
                [[load]]
                files = "inbox/*.csv"
                tabel = "visits"
                decimal = "dot"
                [[panel]]
                name = "checkups"
                running_code = 1
                outcome_code = [2, 3]
                every = "fortnight"
                [[sql]]
                file = "absent.sql"
                [[estimat]]
                table = "visits"
                gama = 0.8
                cutoff = [1, 2]
                level = 0.9
                level = 0.8
                [report]
                schedule = "@daily"
                """
            )
        );

        string[] expected =
        [
            "line 2: schedule must be a cron expression",
            "line 3: time_zone must be",
            "Did you mean Europe/London?",
            "line 4: [[load]] needs table",
            "line 6: tabel is not a key of [[load]]. Did you mean table?",
            "line 7: decimal must be one of",
            "line 12: every must be",
            "line 14: file cannot be read",
            "line 15: [[estimat]] is not a heading of a study. Did you mean [[estimate]]?",
            "line 15: gamma is required",
            "line 17: gama is not a key of [[estimate]]. Did you mean gamma?",
            "line 18: cutoff takes one value",
            "line 20: level is given twice",
            "line 22: schedule is not a key of [report]. Move it to the top",
        ];
        Assert.Equal(2, result.ExitCode);
        Assert.All(expected, part => Assert.Contains(part, result.Error, StringComparison.Ordinal));
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData("schedule = \"0 0 13 * 5\"", "both days of the month and days of the week")]
    [InlineData("schedule = \"0 0 31 2 *\"", "never comes")]
    [InlineData("schedule = \"H 6 * * *\"", "must be a cron expression")]
    [InlineData("schedule = \"weekly", "this is not valid TOML")]
    public void A_bad_schedule_is_refused(string top, string reason)
    {
        using var study = new SmallStudy(top: top);
        ToolResult result = study.Run("--check");
        Assert.Equal(2, result.ExitCode);
        Assert.Matches($"line 2: .*{reason}", result.Error);
    }

    [Fact]
    public void Every_option_of_the_commands_is_a_key()
    {
        static string Keys(string heading, IEnumerable<string> keys) =>
            $"[[{heading}]]\n{string.Concat(keys.Select(key => $"{key} = 1\n"))}";

        using var study = new SmallStudy(
            Keys("load", [.. ReadOptionTable.All.Keys, "table", "key", "as"])
                + Keys("panel", PanelOptionTable.All.Keys)
                + Keys("estimate", [.. EstimateOptionTable.All.Keys, "table", "query"])
        );
        string error = study.Run().Error;
        Assert.Contains("kernel must be one of", error, StringComparison.Ordinal);
        Assert.DoesNotContain("is not a key", error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_list_for_a_panels_name_or_unit_is_one_text_with_commas()
    {
        const string Panel = """
            [[panel]]
            name = ["a", "b"]
            running_code = "1"
            outcome_code = "2"
            running_unit = ["mL/min/1", "73m2"]
            every = ["year"]

            """;
        using var folder = new TempFolder();
        string path = folder.Write("study.toml", "database = 'clinic.db'\n" + Panel + SmallStudy.Estimate());

        Study study = StudyFile.Read(path, Saved.Quiet());

        PanelOptions options = Assert.IsType<PanelStep>(Assert.Single(study.Shapes)).Options;
        Assert.Equal("a,b", options.Name);
        Assert.Equal("mL/min/1,73m2", options.RunningUnit);
    }

    [Fact]
    public void A_damaged_file_is_accepted_or_explained()
    {
        using var folder = new TempFolder();
        string sound = File.ReadAllText(TestFiles.InRepository("data/study/study.toml"));
        string[] scraps =
        [
            "",
            "[",
            "]",
            "\"",
            "=",
            "\n",
            "{}",
            "[]",
            ".",
            "{a={b=1}}",
            "2020-01-01",
            "\\u0000",
            "nan",
            ",",
            "\n[x.y]\n",
        ];
        Gen.Select(Gen.Int[0, sound.Length - 12], Gen.Int[0, 12], Gen.Int[0, scraps.Length - 1])
            .Sample(
                (at, cut, scrap) =>
                {
                    ToolResult result = Tool.Run(
                        "run",
                        folder.Write("study.toml", sound.Remove(at, cut).Insert(at, scraps[scrap])),
                        "--check"
                    );
                    Assert.True(
                        result.ExitCode == 0
                            || (result.ExitCode == 2 && result.Error.Contains(" line ", StringComparison.Ordinal)),
                        result.Error
                    );
                },
                seed: "0000000000001",
                iter: 500,
                threads: 1
            );
    }

    [Theory]
    [InlineData("in/*.csv", "in/B.CSV in/a.csv")]
    [InlineData("in/?.csv*", "in/B.CSV in/a.csv")]
    [InlineData("in/**/*.csv", "in/2020/c.csv in/B.CSV in/a.csv")]
    [InlineData("*/20*/*", "in/2020/c.csv")]
    [InlineData("absent/*.csv", "")]
    public void Patterns_match_whole_files_in_a_fixed_order(string pattern, string expected)
    {
        using var folder = new TempFolder();
        foreach (string name in new[] { "a.csv", "B.CSV", ".hidden.csv", "~$lock.csv", "d.csv.part", "2020/c.csv" })
            folder.Write($"in/{name}", "x");
        Assert.Equal(
            expected,
            string.Join(
                ' ',
                Wildcards
                    .Match(pattern, folder.Root)
                    .Select(path => Path.GetRelativePath(folder.Root, path).Replace('\\', '/'))
            )
        );
    }
}
