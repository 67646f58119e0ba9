using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using CsCheck;
using DynRd.Pipeline.Commands.SchedulerEntries;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Tests.Studies;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Commands.SchedulerEntries;

public sealed class SchedulerEntryTests
{
    private const string Analyzer = "/usr/bin/systemd-analyze";

    private static readonly DateTimeOffset NewYear = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("0 6 * * 1", "Europe/London", "Mon *-*-* 06:00:00 Europe/London", "0 6 * * 1")]
    [InlineData(
        "*/20 22-1 * * FRI-SUN",
        "UTC",
        "Sun,Fri,Sat *-*-* 00,01,22,23:00,20,40:00 UTC",
        "0,20,40 0,1,22,23 * * 0,5,6"
    )]
    [InlineData("5 4 1,31 dec-feb ?", "Asia/Tokyo", "*-01,02,12-01,31 04:05:00 Asia/Tokyo", "5 4 1,31 1,2,12 *")]
    [InlineData("@weekly", "UTC", "Sun *-*-* 00:00:00 UTC", "0 0 * * 0")]
    [InlineData("0 0 * jul wed", "UTC", "Wed *-07-* 00:00:00 UTC", "0 0 * 7 3")]
    public void Systemd_and_cron_get_the_same_times(string cron, string zone, string calendar, string fields)
    {
        Job job = Make(cron, zone);
        SchedulerEntry timer = SchedulerEntry.For(job, SystemScheduler.Systemd);
        SchedulerEntry line = SchedulerEntry.For(job, SystemScheduler.Cron);

        Assert.Contains($"\nOnCalendar={calendar}\n", timer.Text, StringComparison.Ordinal);
        Assert.Contains($"\nCRON_TZ={zone}\n{fields} '", line.Text, StringComparison.Ordinal);
        Assert.Contains(zone, line.Caution?.Message.For(Host.Study), StringComparison.Ordinal);

        Assert.SkipUnless(File.Exists(Analyzer), "Needs systemd-analyze.");
        string said = Output(Analyzer, "calendar", "--iterations=20", "--base-time=2025-01-01 00:00:00 UTC", calendar);
        Assert.Equal(
            TimesAfter(NewYear, job).Take(20).Select(time => time.ToString("u", CultureInfo.InvariantCulture)),
            Regex.Matches(said, @"(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d) UTC").Select(match => $"{match.Groups[1]}Z")
        );
    }

    [Fact]
    public void An_installed_tool_is_started_by_the_command_that_an_update_keeps()
    {
        using var folder = new TempFolder();
        string assembly = folder.Write("tools/.store/dynrd/1.0.0/dynrd/1.0.0/tools/net10.0/any/DynRd.Pipeline.dll", "");
        string command = folder.Write("tools/dynrd", "");

        Assert.Equal(command, Job.LauncherOf(assembly));
        Assert.Null(Job.LauncherOf(folder.Write("bin/DynRd.Pipeline.dll", "")));
    }

    [Fact]
    public void Studies_whose_names_have_the_same_words_get_different_units()
    {
        using var study = new SmallStudy(top: "schedule = '@daily'");
        string Unit(string path)
        {
            string file = study.Folder.Write(path, File.ReadAllText(study.Toml));
            string entry = Tool.Run("schedule", file, "--print", "systemd").Succeeded().Output;
            return Regex.Match(entry, @"dynrd-[\w-]+\.timer").Value;
        }

        Assert.Distinct([
            Unit("north/renal/study.toml"),
            Unit("south/renal/study.toml"),
            Unit("north/renal/study!.toml"),
        ]);
    }

    [Fact]
    public void Systemd_gets_an_odd_path_as_text()
    {
        Job job = Make("@daily") with { Command = ["/opt/$a%/dynrd", "run", "/x/%h $HOME \"q\" 'a' \\ \n[Unit];"] };
        string expected = """ExecStart="/opt/$a%%/dynrd" "run" "/x/%%h $$HOME \"q\" 'a' \\ \x0a[Unit];" """.TrimEnd();

        string units = SchedulerEntry.For(job, SystemScheduler.Systemd).Text;

        Assert.Contains(expected + "\n", units, StringComparison.Ordinal);
    }

    [Fact]
    public void The_shell_gets_any_path_from_cron_as_it_was()
    {
        // Vixie's cron ends the command at a bare %, and unescapes \% and, in some versions, \\. BusyBox's does not.
        static string AsVixieReads(Match match) =>
            match.Value switch
            {
                ['%', ..] => "",
                @"\%" or @"\\" => match.Value[1..],
                _ => match.Value,
            };

        static void Check(string[] paths)
        {
            Job job = Make("@daily") with { Command = ["printf", "%s\\n", .. paths] };
            string line = SchedulerEntry.For(job, SystemScheduler.Cron).Text.TrimEnd().Split('\n')[^1];
            string command = line.Split(' ', 6)[^1];
            foreach (string text in new[] { command, Regex.Replace(command, @"\\(.)|%.*", AsVixieReads) })
                Assert.Equal(paths, Output("sh", "-c", text).Split('\n')[..^1]);
        }

        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs sh.");
        Gen<string> path = Gen.String[Gen.Char["a %$'\"\\`;#*=é"], 1, 12];
        path.Array[20].Sample(Check, seed: "0000000000001", iter: 10, threads: 1);
    }

    [Theory]
    [InlineData("0 6 * * 1", "ScheduleByWeek", "1Monday")]
    [InlineData("*/15 9-17 * * *", "ScheduleByDay", "1")]
    [InlineData("0,10,45 */2 1,15 * *", "ScheduleByMonth", "115JanuaryFebruary")]
    [InlineData("* * * 3 SAT", "ScheduleByMonthDayOfWeek", "1234LastSaturdayMarch")]
    public void Windows_gets_the_same_times(string cron, string kind, string days)
    {
        Job job = Make(cron, "UTC") with
        {
            Command = [@"C:\Tools\dynrd.exe", "run", @"C:\R&D <é> 5% $x 'a'\study.toml"],
        };
        DateTimeOffset[] times = [.. TimesAfter(NewYear.AddSeconds(-1), job).Take(24 * 60)];
        IEnumerable<TimeSpan> onFirstDay = times
            .Where(time => time.Date == times[0].Date)
            .Select(time => time.TimeOfDay);

        SchedulerEntry entry = SchedulerEntry.For(job, SystemScheduler.Windows);
        SchedulerEntry inTokyo = SchedulerEntry.For(Make(cron, "Asia/Tokyo"), SystemScheduler.Windows);

        var task = XElement.Parse(entry.Text);
        XElement[] triggers = [.. Named("CalendarTrigger", task)];
        Assert.Equal(onFirstDay, triggers.SelectMany(TimesOfDay));
        foreach (XElement trigger in triggers)
            Assert.StartsWith(days, Words(Named(kind, trigger).Single()), StringComparison.Ordinal);
        Assert.Equal($"\"run\" \"{job.Command[2]}\"", Named("Arguments", task).Single().Value);
        Assert.Null(entry.Caution);
        Assert.Contains("Asia/Tokyo", inTokyo.Caution?.Message.For(Host.Study), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("systemd", "0 6 L * *", "/s", "L, W or #")]
    [InlineData("cron", "0 6 * * MON#1", "/s", "L, W or #")]
    [InlineData("cron", "*/5 * * * * *", "/s", "seconds")]
    [InlineData("cron", "@daily", "/a\nb", "line end")]
    [InlineData("windows", "@daily", @"C:\%TEMP%\s", "variable")]
    [InlineData("windows", "@daily", "/a\"b", "double quote")]
    [InlineData("windows", "1,2,4,8 * * * *", "/s", "48 triggers")]
    public void An_entry_that_would_be_untrue_is_refused(string system, string cron, string path, string reason)
    {
        Job job = Make(cron) with { Command = ["/bin/dynrd", "run", path] };
        Assert.Contains(
            reason,
            Assert
                .Throws<DynRdException>(() => SchedulerEntry.For(job, Names.Find<SystemScheduler>(system)!.Value))
                .Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("systemd")]
    [InlineData("cron")]
    [InlineData("windows")]
    public void Printing_names_the_study_in_full_and_runs_nothing(string system)
    {
        using var study = new SmallStudy(top: "schedule = '@daily'");
        Assert.Contains(
            study.Toml,
            Tool.Run("schedule", study.Toml, "--print", system).Succeeded().Output,
            StringComparison.Ordinal
        );
        Assert.False(File.Exists(study.Db));
    }

    private static Job Make(string cron, string? zone = null) =>
        new(
            "dynrd-test",
            ["/bin/dynrd", "run", "/study.toml"],
            Schedule.Parse(cron, zone is null ? null : TimeZoneInfo.FindSystemTimeZoneById(zone))
        );

    private static IEnumerable<DateTimeOffset> TimesAfter(DateTimeOffset time, Job job)
    {
        while (true)
        {
            time = job.Schedule.After(time, TimeProvider.System);
            yield return time;
        }
    }

    private static IEnumerable<XElement> Named(string name, XElement parent) =>
        parent.Descendants(parent.Name.Namespace + name);

    /// <summary>The text of each leaf, or its name if it has none.</summary>
    private static string Words(XElement parent)
    {
        IEnumerable<XElement> leaves = parent.Descendants().Where(node => !node.HasElements);
        return string.Concat(leaves.Select(leaf => leaf.IsEmpty ? leaf.Name.LocalName : leaf.Value));
    }

    private static IEnumerable<TimeSpan> TimesOfDay(XElement trigger)
    {
        TimeSpan Span(string name, string otherwise) =>
            XmlConvert.ToTimeSpan(Named(name, trigger).FirstOrDefault()?.Value ?? otherwise);

        TimeSpan first = ((DateTimeOffset)Named("StartBoundary", trigger).Single()).UtcDateTime.TimeOfDay;
        for (TimeSpan after = TimeSpan.Zero; after < Span("Duration", "PT1S"); after += Span("Interval", "P1D"))
            yield return first + after;
    }

    private static string Output(string program, params string[] args)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, args) { RedirectStandardOutput = true, Environment = { ["TZ"] = "UTC" } }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }
}
