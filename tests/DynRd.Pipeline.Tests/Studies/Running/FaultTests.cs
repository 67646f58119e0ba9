using System.Diagnostics;
using DynRd.Pipeline.Commands;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Studies.Ledger;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Running;

public sealed class FaultTests
{
    private const string Forever =
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n";

    [Theory]
    [InlineData(2, "")]
    [InlineData(9, "")]
    [InlineData(9, "rejects = true\n")]
    public void A_file_cut_in_its_last_row_leaves_the_last_report_until_it_is_whole(int cut, string more)
    {
        using var study = new SmallStudy(Load + more + Estimate());
        study.Run().Succeeded();
        string[] reports = study.Reports();
        study.Deliver("b.csv", Patients(200, 50)[..^cut]);
        ToolResult result = study.Run();
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("b.csv stops in the middle of a line", result.Error, StringComparison.Ordinal);
        Assert.Equal(reports, study.Reports());
        Assert.Equal("2400", study.Query("SELECT count(*) FROM visits"));

        study.Deliver("b.csv", Patients(200, 50));
        study.Run().Succeeded();
        Assert.Equal("3000", study.Query("SELECT count(*) FROM visits"));
    }

    [Fact]
    public void A_source_that_never_ends_its_last_line_is_loaded_with_a_note()
    {
        using var study = new SmallStudy();
        study.Deliver("a.csv", Patients(0, 200).TrimEnd());
        study.Run().Succeeded();
        Assert.Contains("no-final-newline", study.Latest("json"), StringComparison.Ordinal);
        study.Define(Load + "final_newline = false\n" + Estimate());
        study.Run().Succeeded();
        Assert.DoesNotContain("no-final-newline", study.Latest("json"), StringComparison.Ordinal);
        study.Define(Load + "final_newline = true\n" + Estimate());
        Assert.Equal(1, study.Run().ExitCode);
    }

    [Fact]
    public void A_file_that_grows_by_whole_rows_is_waited_for()
    {
        using var study = new SmallStudy(
            Load.Replace("settle = 0", "settle = 0.2", StringComparison.Ordinal) + Estimate()
        );

        // A file from a server whose clock is ahead always looks fresh, and this one grows once the run has seen it.
        File.SetLastWriteTimeUtc(study.Deliver("b.csv", Patients(200, 10)), DateTime.UtcNow.AddDays(1));
        using var log = new Listener(line =>
        {
            if (line.StartsWith("Waiting", StringComparison.Ordinal))
                study.Deliver("b.csv", Patients(200, 50));
        });
        Assert.Equal(0, Cli.Run(["run", study.Toml], log.Terminal(TestContext.Current.CancellationToken)));
        Assert.Equal("3000", study.Query("SELECT count(*) FROM visits"));
    }

    [Fact]
    public void A_pattern_that_has_never_matched_is_an_error()
    {
        using var study = new SmallStudy(Load.Replace("inbox", "inbx", StringComparison.Ordinal) + Estimate());
        Assert.Contains(
            "study.toml line 3: There is no file at inbx/*.csv",
            study.Run().Error,
            StringComparison.Ordinal
        );
    }

    // Root may write anywhere, so these paths are blocked by what is in them and not by permissions.
    [Fact]
    public void A_report_that_cannot_be_written_replaces_nothing_and_loses_no_work()
    {
        using var study = new SmallStudy();
        study.Run().Succeeded();
        string csv = study.Latest("csv");
        string page = study.Folder.PathOf("reports/latest.html");
        study.Deliver("b.csv", Patients(200, 50));
        File.Delete(page);
        Directory.CreateDirectory(page);
        Assert.Contains("Cannot write", study.Run().Error, StringComparison.Ordinal);
        Assert.Equal(csv, study.Latest("csv"));
        study.Define(Load + Estimate() + "[report]\ndirectory = 'study.toml/reports'");
        Assert.Contains("Cannot make the folder", study.Run().Error, StringComparison.Ordinal);

        Directory.Delete(page);
        study.Define(Load + Estimate());
        study.Run().Succeeded();
        Assert.Equal("0 0 0", study.Work());
        Assert.NotEqual(csv, study.Latest("csv"));
        Assert.Equal(["done", "failed", "failed", "done"], study.Statuses());
    }

    [Theory]
    [InlineData(8)]
    [InlineData(400)]
    public async Task A_full_disk_keeps_the_last_report_and_the_next_run_is_right(int kilobytes)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs ulimit.");
        using var study = new SmallStudy();
        using var fresh = new SmallStudy();
        study.Run().Succeeded();
        string[] reports = study.Reports();
        study.Deliver("b.csv", Patients(200, 1000));
        fresh.Deliver("b.csv", Patients(200, 1000));

        // No file of the child may grow past the limit. The runtime's own double mapping of code is such a file, so it
        // is turned off.
        ProcessStartInfo tool = Tool.Process("run", study.Toml);
        var limited = new ProcessStartInfo(
            "sh",
            ["-c", $"trap '' XFSZ; ulimit -f {2 * kilobytes}; exec \"$@\"", "sh", tool.FileName, .. tool.ArgumentList]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        using Process child = Process.Start(limited)!;
        string error = await child.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken);
        await child.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.True(child.ExitCode == 1 && error.Contains("Free some space", StringComparison.Ordinal), error);
        Assert.Equal(reports, study.Reports());
        Assert.Equal("ok", study.Query("PRAGMA integrity_check"));
        Assert.Equal(fresh.Effect(), study.Effect());
    }

    [Fact]
    public void A_second_run_is_refused_readers_are_not_and_a_kill_frees_the_lock()
    {
        using var study = new SmallStudy(
            Load + Script($"CREATE TABLE clean AS SELECT * FROM visits; {Forever}") + Estimate()
        );
        using (var first = new Child("run", study.Toml))
        {
            first.Await("\"stage\":\"shape\"");
            ToolResult second = study.Run();
            Assert.Equal(1, second.ExitCode);
            Assert.Contains("Another run is in progress", second.Error, StringComparison.Ordinal);
            Assert.Equal(
                2400,
                Tool.Run("sql", study.Db, "SELECT count(*) AS n FROM visits", "--format", "json")
                    .Json[0]
                    .GetProperty("n")
                    .GetInt32()
            );
            Assert.Equal(["running"], study.Statuses());
        }

        Assert.Equal(["killed"], study.Statuses());
        study.Define(Load + Estimate());
        study.Run().Succeeded();
        Assert.Equal("killed,done", study.Query("SELECT group_concat(status) FROM dynrd_study_runs"));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(study.Db));
    }

    [Fact]
    public void A_run_told_to_wait_starts_when_the_other_ends()
    {
        using var study = new SmallStudy();
        using IDisposable other = StudyLock.Take(
            study.Db,
            wait: false,
            new Terminal(TextWriter.Null, TextWriter.Null, () => Stream.Null, false, default)
        );
        using var log = new Listener(line =>
        {
            if (!line.StartsWith("Waiting for another run", StringComparison.Ordinal))
                return;
            Assert.False(File.Exists(study.Db));
            other.Dispose();
        });
        Assert.Equal(0, Cli.Run(["run", study.Toml, "--wait"], log.Terminal(TestContext.Current.CancellationToken)));
    }

    [Theory]
    [InlineData("SELECT 1", "\"event\":\"next\"", "done")]
    [InlineData(Forever, "\"stage\":\"shape\"", "interrupted")]
    public void Sigterm_stops_the_scheduler_cleanly(string sql, string moment, string status)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs signals.");
        using var study = new SmallStudy(Load + Script(sql) + Estimate(), "schedule = '@yearly'");
        using var scheduler = new Child("schedule", study.Toml);
        scheduler.Await(moment);
        Assert.Equal(0, scheduler.Terminate());
        Assert.Equal([status], study.Statuses());
    }
}
