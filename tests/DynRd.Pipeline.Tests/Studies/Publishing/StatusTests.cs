using System.Text.Json;
using DynRd.Pipeline.Studies;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Publishing;

/// <summary>How a study says that it is unwell: status.json, retry and on_failure.</summary>
public sealed class StatusTests
{
    private const string Broken = "patient,year,fbs,health\n1,2013\n";

    // The shell is the program, and the odd argument must reach it as it is.
    private const string Alarm =
        """on_failure = ["sh", "-c", 'echo "$0 $DYNRD_ERROR" >> alarms; cp "$DYNRD_STATUS_FILE" seen', "$HOME; *"]""";

    [Fact]
    public void A_failure_keeps_the_time_of_the_last_success_and_a_success_clears_the_error()
    {
        using var study = new SmallStudy();
        study.Run().Succeeded();
        JsonElement done = study.Status();
        Assert.Equal("done", Text(done, "status"));
        Assert.Equal(Text(done, "finished_at"), Text(done, "last_success_at"));

        study.Deliver("b.csv", Broken);
        Assert.Equal(1, study.Run().ExitCode);
        JsonElement failed = study.Status();
        Assert.Equal("failed", Text(failed, "status"));
        Assert.Contains("b.csv line 2", Text(failed, "error"), StringComparison.Ordinal);
        Assert.Equal(Text(done, "last_success_at"), Text(failed, "last_success_at"));
        Assert.Equal(Text(done, "data_as_of"), Text(failed, "data_as_of"));

        study.Remove("b.csv");
        study.Run().Succeeded();
        Assert.Null(Text(study.Status(), "error"));
    }

    [Theory]
    [InlineData("clinic.db", "not a SQLite database")]
    [InlineData("study.toml", "nothing was run")]
    public void A_run_that_cannot_begin_is_in_the_status_too(string damaged, string error)
    {
        using var study = new SmallStudy();
        study.Run().Succeeded();
        string path = study.Folder.PathOf(damaged);
        File.WriteAllText(path, "colour = 'red'\n" + File.ReadAllText(path));

        Assert.NotEqual(0, study.Run().ExitCode);

        Assert.Contains(error, Text(study.Status(), "error"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("run", "unit = \"patient")]
    [InlineData("run", "unit = ['patient'")]
    [InlineData("schedule", "colour = 'red'")]
    [InlineData("run", null)]
    public void A_study_file_that_has_gone_bad_is_in_the_status_of_its_own_folder(string command, string? line)
    {
        using var study = new SmallStudy($"{Load}{Estimate()}[report]\ndirectory = 'out'", "schedule = '@daily'");
        study.Run().Succeeded();
        string text = File.ReadAllText(study.Toml).Replace("unit = \"patient\"", line, StringComparison.Ordinal);
        File.WriteAllText(study.Toml, line is null ? "" : text);

        Assert.Equal(2, Tool.Run(command, study.Toml).ExitCode);

        Assert.Contains(
            "\"failed\"",
            File.ReadAllText(study.Folder.PathOf("out/status.json")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_retry_takes_a_delivery_that_was_mended_meanwhile_and_raises_no_alarm()
    {
        using var study = new SmallStudy(top: $"retry = ['10min', '1h']\n{Alarm}");
        study.Deliver("b.csv", Broken);

        List<double> minutes = Supervise(study, tries =>
            study.Deliver("b.csv", tries == 2 ? Patients(200, 9) : Broken)
        );

        Assert.Equal([10, 70], minutes);
        Assert.Equal(["failed", "failed", "done"], study.Statuses());
        Assert.False(File.Exists(study.Folder.PathOf("alarms")));
    }

    [Fact]
    public void After_the_last_try_the_alarm_is_raised_once_with_its_arguments_as_text()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs sh.");
        using var study = new SmallStudy(top: $"retry = ['10min']\n{Alarm}");
        study.Deliver("b.csv", Broken);

        Assert.ThrowsAny<DynRdException>(() => Supervise(study, _ => { }));

        Assert.Matches(@"^\$HOME; \* .*b.csv line 2", Assert.Single(File.ReadAllLines(study.Folder.PathOf("alarms"))));
        Assert.Contains("\"failed\"", File.ReadAllText(study.Folder.PathOf("seen")), StringComparison.Ordinal);
    }

    [Fact]
    public void An_alarm_that_cannot_start_does_not_hide_the_fault()
    {
        using var study = new SmallStudy(top: "on_failure = ['./absent']");
        study.Deliver("b.csv", Broken);

        ToolResult run = study.Run();

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("could not be started", run.Error, StringComparison.Ordinal);
        Assert.Contains("b.csv line 2", run.Error, StringComparison.Ordinal);
    }

    private static string? Text(JsonElement status, string field) => status.GetProperty(field).GetString();

    /// <summary>Gives the minutes since the start at which each wait ended.</summary>
    private static List<double> Supervise(SmallStudy study, Action<int> afterWait)
    {
        DateTimeOffset start = DateTimeOffset.UtcNow;
        var minutes = new List<double>();
        var clock = new HurriedClock(start, oversleeps: false, now =>
        {
            minutes.Add((now - start).TotalMinutes);
            afterWait(minutes.Count);
        });
        using var silence = new Listener(_ => { });
        var terminal = silence.Terminal(TestContext.Current.CancellationToken);
        new Supervisor(clock, terminal).Run(StudyFile.Read(study.Toml, terminal));
        return minutes;
    }
}
