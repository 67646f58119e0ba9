using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using CsCheck;
using DynRd.Pipeline.Studies.Scheduling;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Studies;

public sealed class EntryTests
{
    private const string Analyzer = "/usr/bin/systemd-analyze";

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
        Assert.Contains(
            $"\nOnCalendar={calendar}\n",
            job.Write(SystemScheduler.Systemd).Entry,
            StringComparison.Ordinal
        );
        (string line, string? caution) = job.Write(SystemScheduler.Cron);
        Assert.Contains($"\nCRON_TZ={zone}\n{fields} '", line, StringComparison.Ordinal);
        Assert.Contains(zone, caution, StringComparison.Ordinal);

        Assert.SkipUnless(File.Exists(Analyzer), "Needs systemd-analyze.");
        string said = Output(Analyzer, "calendar", "--iterations=20", "--base-time=2025-01-01 00:00:00 UTC", calendar);
        DateTimeOffset time = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);
        Assert.Equal(
            Enumerable
                .Range(0, 20)
                .Select(_ =>
                    (time = job.Schedule.After(time, TimeProvider.System)).UtcDateTime.ToString(
                        "u",
                        CultureInfo.InvariantCulture
                    )[..^1]
                ),
            Regex.Matches(said, @"(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d) UTC").Select(match => match.Groups[1].Value)
        );
    }

    [Fact]
    public void Systemd_gets_an_odd_path_as_text() =>
        Assert.Contains(
            """ExecStart="/opt/$a%%/dynrd" "run" "/x/%%h $$HOME \"q\" 'a' \\ \x0a[Unit];" """.TrimEnd() + "\n",
            (Make("@daily") with { Command = ["/opt/$a%/dynrd", "run", "/x/%h $HOME \"q\" 'a' \\ \n[Unit];"] })
                .Write(SystemScheduler.Systemd)
                .Entry,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_shell_gets_any_path_from_cron_as_it_was()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs sh.");
        Gen.String[Gen.Char["a %$'\"\\`;#*=é"], 1, 12]
            .Array[20]
            .Sample(
                paths =>
                {
                    string line = (Make("@daily") with { Command = ["printf", "%s\\n", .. paths] })
                        .Write(SystemScheduler.Cron)
                        .Entry.TrimEnd()
                        .Split('\n')[^1];
                    string command = line.Split(' ', 6)[5];

                    // Vixie's cron ends the command at a bare %, and unescapes \% and, in some versions, \\. BusyBox's does none of it.
                    string unescaped = Regex.Replace(command, @"\\(.)|%.*", match => match.Value[0] == '%' ? ""
                        : match.Value[1] is '%' or '\\' ? match.Value[1..]
                        : match.Value);
                    Assert.All(new[] { command, unescaped }, text =>
                        Assert.Equal(paths, Output("sh", "-c", text).Split('\n')[..^1])
                    );
                },
                seed: "0000000000001",
                iter: 10,
                threads: 1
            );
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
        (string xml, string? caution) = job.Write(SystemScheduler.Windows);
        var task = XElement.Parse(xml);
        XNamespace ns = task.Name.Namespace;
        static string Word(XElement node) =>
            node.HasElements ? ""
            : node.IsEmpty ? node.Name.LocalName
            : node.Value;
        IEnumerable<TimeSpan> Times(XElement trigger)
        {
            TimeSpan Span(string name, string otherwise) =>
                XmlConvert.ToTimeSpan(trigger.Descendants(ns + name).FirstOrDefault()?.Value ?? otherwise);
            TimeSpan first = ((DateTimeOffset)trigger.Element(ns + "StartBoundary")!).UtcDateTime.TimeOfDay;
            Assert.StartsWith(
                days,
                string.Concat(trigger.Element(ns + kind)!.Descendants().Select(Word)),
                StringComparison.Ordinal
            );
            for (TimeSpan after = TimeSpan.Zero; after < Span("Duration", "PT1S"); after += Span("Interval", "P1D"))
                yield return first + after;
        }

        DateTimeOffset start = job.Schedule.After(
            new DateTimeOffset(2025, 1, 1, 0, 0, 0, TimeSpan.Zero).AddSeconds(-1),
            TimeProvider.System
        );
        var expected = new List<TimeSpan>();
        for (DateTimeOffset time = start; time.Date == start.Date; time = job.Schedule.After(time, TimeProvider.System))
            expected.Add(time.TimeOfDay);
        Assert.Equal(expected, task.Descendants(ns + "CalendarTrigger").SelectMany(Times));
        Assert.Equal($"\"run\" \"{job.Command[2]}\"", task.Descendants(ns + "Arguments").Single().Value);
        Assert.Null(caution);
        Assert.Contains(
            "Asia/Tokyo",
            Make(cron, "Asia/Tokyo").Write(SystemScheduler.Windows).Caution,
            StringComparison.Ordinal
        );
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
            Assert.Throws<DynRdException>(() => job.Write(Names.Find<SystemScheduler>(system)!.Value)).Message,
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
