using System.Globalization;
using DynRd.Pipeline.Studies;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies;

public sealed class SchedulerTests
{
    [Theory]
    [InlineData("30 2 * * *", "2025-03-08T12:00Z", 48, "03-08T12:00 03-09T07:00 03-10T06:30")]
    [InlineData("30 1 * * *", "2025-11-01T12:00Z", 48, "11-01T12:00 11-02T05:30 11-03T06:30")]
    [InlineData("30 * * * *", "2025-11-02T05:00Z", 3, "11-02T05:00 11-02T05:30 11-02T06:30 11-02T07:30")]
    public void A_change_of_the_clocks_neither_skips_nor_repeats_a_run(
        string cron,
        string start,
        int hours,
        string expected
    )
    {
        using var study = new SmallStudy(top: $"schedule = '{cron}'\ntime_zone = 'America/New_York'");
        Keep(study, start, hours);
        Assert.Equal(expected, Starts(study));
    }

    [Fact]
    public void Downtime_is_made_up_for_once_and_a_restart_runs_nothing()
    {
        using var study = new SmallStudy(top: "schedule = '0 6 * * *'\ntime_zone = 'UTC'");
        Keep(study, "2025-01-01T05:00Z", hours: 2);
        Keep(study, "2025-01-01T08:00Z", hours: 1);
        Keep(study, "2025-01-09T05:00Z", hours: 2);
        Assert.Equal("01-01T05:00 01-01T06:00 01-09T05:00 01-09T06:00", Starts(study));
    }

    [Fact]
    public void It_survives_failed_runs_and_follows_edits_to_the_study()
    {
        const string Hourly = "schedule = '0 * * * *'\ntime_zone = 'UTC'";
        using var study = new SmallStudy(top: Hourly);
        Keep(study, "2025-01-01T00:10Z", hours: 5, now =>
        {
            Action? edit = (now.Hour, now.Minute) switch
            {
                (0, 30) => () => study.Define(Load + Estimate(table: "absent"), Hourly),
                (1, 30) => () => study.Define("not TOML"),
                (2, 30) => () => study.Define(Load + Estimate("mended"), "schedule = '15 4 * * *'\ntime_zone = 'UTC'"),
                _ => null,
            };
            edit?.Invoke();
        });
        Assert.Equal("01-01T00:10 01-01T01:00 01-01T02:00 01-01T04:15", Starts(study));
        Assert.Equal(["done", "failed", "failed", "done"], study.Statuses());
        Assert.Contains("mended", study.Latest("csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_study_without_a_schedule_is_refused()
    {
        using var study = new SmallStudy();
        ToolResult result = Tool.Run("schedule", study.Toml);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("has no schedule", result.Error, StringComparison.Ordinal);
    }

    private static string Starts(SmallStudy study) =>
        study.Query("SELECT group_concat(substr(started_at, 6, 11), ' ') FROM dynrd_study_runs");

    private static void Keep(SmallStudy study, string from, int hours, Action<DateTimeOffset>? meanwhile = null)
    {
        var start = DateTimeOffset.Parse(from, CultureInfo.InvariantCulture);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        var clock = new HurriedClock(start, oversleeps: hours > 24, now =>
        {
            meanwhile?.Invoke(now);
            if (now > start.AddHours(hours))
                stop.Cancel();
        });
        using var silence = new Listener(_ => { });
        new Scheduler(study.Toml, clock, silence.Terminal(stop.Token)).Run();
    }
}
