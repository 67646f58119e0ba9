using System.CommandLine;
using DynRd.Pipeline.Commands;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Running;

/// <summary>Whatever a study prints, writes or stores names options as keys, and never as flags.</summary>
public sealed class WordingTests
{
    private static readonly string[] Flags = FlagsOfSteps();

    [Theory]
    [InlineData("treatment = 'absent'", "`treatment`")]
    [InlineData("every = 'month'", "`every")]
    [InlineData("bandwidth = 1e-9", "`bandwidth`")]
    public void An_estimate_that_fails_names_keys(string key, string expected)
    {
        using var study = new SmallStudy(Load + Estimate(more: key));

        AssertNamesOnlyKeys(study, exitCode: 1, expected);
    }

    [Fact]
    public void The_error_about_gaps_names_keys()
    {
        using var study = new SmallStudy();
        study.Deliver("a.csv", WithGaps(Patients(0, 200)));

        AssertNamesOnlyKeys(study, exitCode: 1, "`gaps");
    }

    [Fact]
    public void A_load_that_fails_names_keys()
    {
        using var study = new SmallStudy();
        study.Deliver("a.csv", Patients(0, 100) + "1,2\n" + Patients(100, 100).Split('\n', 2)[1]);

        AssertNamesOnlyKeys(study, exitCode: 1, "`rejects = true`");
    }

    [Fact]
    public void A_statement_that_lacks_a_parameter_names_the_key()
    {
        using var study = new SmallStudy(Load + Script("SELECT :since") + Estimate());

        AssertNamesOnlyKeys(study, exitCode: 1, "params");
    }

    [Fact]
    public void Notes_and_checks_name_keys_when_they_are_new_and_when_they_are_reused()
    {
        const string Doubtful = "gaps = 'zero'\nbandwidth = 1.5\nthresholds = { horizon.fail = 0.002 }";
        using var study = new SmallStudy(Load + Estimate(more: Doubtful));
        study.Deliver("a.csv", "Check-ups\n\n" + WithGaps(Patients(0, 60)));

        AssertNamesOnlyKeys(study, exitCode: 0, "`header_row`");
        AssertNamesOnlyKeys(study, exitCode: 0, "`bandwidth`");
        Assert.Equal("0 0 0", study.Work());
    }

    [Theory]
    [InlineData("running_unit = 'kg'", 1, "`running_unit`")]
    [InlineData("", 0, "`outcome_lead")]
    public void A_panel_names_keys(string key, int exitCode, string expected)
    {
        using var study = new SmallStudy(
            $"""
            [[load]]
            files = '{TestFiles.InRepository("data/extract")}'
            settle = 0
            [[panel]]
            name = "checkups"
            running_code = "2339-0"
            outcome_code = "33914-3"
            every = "year"
            {key}
            [[estimate]]
            table = "checkups"
            cutoff = 110
            gamma = 0.8
            gaps = "zero"
            """
        );

        AssertNamesOnlyKeys(study, exitCode, expected);
    }

    private static string WithGaps(string csv) => string.Join('\n', csv.Split('\n').Where((_, line) => line % 97 != 5));

    private static string[] FlagsOfSteps()
    {
        using var silence = new Listener(_ => { });
        Command root = CommandList.Root(silence.Terminal(CancellationToken.None));
        IEnumerable<Command> steps = root.Subcommands.Where(each =>
            each.Name is "load" or "panel" or "sql" or "estimate"
        );
        return [.. steps.SelectMany(command => command.Options).Select(option => option.Name)];
    }

    private static void AssertNamesOnlyKeys(SmallStudy study, int exitCode, string expected)
    {
        const string Stored = """
            SELECT group_concat(text, ' ') FROM (
                SELECT error AS text FROM dynrd_study_runs
                UNION ALL SELECT error FROM dynrd_runs
                UNION ALL SELECT message FROM dynrd_diagnostics
                UNION ALL SELECT content FROM dynrd_study_state
            )
            """;

        ToolResult result = study.Run();

        Assert.True(result.ExitCode == exitCode, result.Error);
        Assert.True(result.Error.Contains(expected, StringComparison.Ordinal), result.Error);
        string[] reports = exitCode == 0 ? study.Reports() : [];
        string[] texts = [result.Error, result.Output, study.Query(Stored), .. reports];
        IEnumerable<string> lines = texts.SelectMany(text => text.Split('\n'));
        string[] withFlags = [.. lines.Where(line => Flags.Any(flag => line.Contains(flag, StringComparison.Ordinal)))];
        Assert.True(withFlags.Length == 0, string.Join('\n', withFlags));
    }
}
