using System.Globalization;
using System.Xml.Linq;

namespace DynRd.Pipeline.Studies.Scheduling;

/// <summary>A job as the XML that Windows' Task Scheduler imports.</summary>
internal static class WindowsTask
{
    private const int MostTriggers = 48;

    private static readonly XNamespace Schema = "http://schemas.microsoft.com/windows/2004/02/mit/task";

    public static (string Entry, string? Caution) Write(Job job)
    {
        Schedule when = job.Schedule;
        string arguments = string.Join(' ', job.Command.Skip(1).Select(word => $"\"{word}\""));
        if (job.Command.Any(word => word.Any(c => c == '"' || char.IsControl(c))))
            throw Impossible("a path has a double quote or a control character, which no path on Windows can have");
        if (
            new[] { job.Command[0], arguments }.Any(text =>
                text.Count(c => c == '%') > 1 || text.Contains("$(", StringComparison.Ordinal)
            )
        )
        {
            throw Impossible("a path has %...% or $(...), which Task Scheduler would take for a variable");
        }

        if (when.Seconds.Length > 1)
            throw Impossible("the schedule runs more than once a minute");

        bool isUtc = when.Zone?.HasSameRules(TimeZoneInfo.Utc) == true;
        string? caution =
            when.Zone is null || isUtc
                ? null
                : $"A task cannot name a time zone, so it keeps this schedule only if Windows is set to that of {when.Zone.Id}.";
        string usage =
            $"A DynRd study. Save this as task.xml, then: schtasks /Create /TN {job.Name} /XML task.xml /RU user /RP *";
        XElement task = Node(
            "Task",
            new XAttribute("version", "1.2"),
            Node("RegistrationInfo", Node("Description", caution is null ? usage : $"{usage} ({caution})")),
            Node("Triggers", Bursts(when).Select(burst => Trigger(when, burst, isUtc))),
            Node(
                "Settings",
                Node("MultipleInstancesPolicy", "IgnoreNew"),
                Node("DisallowStartIfOnBatteries", false),
                Node("StopIfGoingOnBatteries", false),
                Node("StartWhenAvailable", true)
            ),
            Node("Actions", Node("Exec", Node("Command", $"\"{job.Command[0]}\""), Node("Arguments", arguments)))
        );

        // Pure ASCII reads the same whatever encoding the shell saves it in.
        string xml = string.Concat(
            task.ToString()
                .ReplaceLineEndings("\n")
                .EnumerateRunes()
                .Select(c => c.IsAscii ? c.ToString() : $"&#{c.Value};")
        );
        return (xml + "\n", caution);
    }

    private static Statistics.DynRdException Impossible(string reason) =>
        Job.Impossible(SystemScheduler.Windows, reason);

    private static XElement Node(string name, params object?[] content) => new(Schema + name, content);

    /// <summary>The minutes of the day, in runs that are evenly spaced.</summary>
    private static List<int[]> Bursts(Schedule when)
    {
        int[] minutes = when.Minutes,
            times = [.. when.Hours.SelectMany(hour => minutes.Select(minute => 60 * hour + minute))];
        var bursts = new List<int[]>();
        for (int first = 0, count; first < times.Length; first += count)
        {
            count = Math.Min(2, times.Length - first);
            while (
                first + count < times.Length
                && times[first + count] - times[first + count - 1] == times[first + 1] - times[first]
            )
            {
                count++;
            }

            count = count == 2 ? 1 : count;
            bursts.Add(times[first..(first + count)]);
        }

        return bursts.Count <= MostTriggers
            ? bursts
            : throw Impossible($"its times of day need more than the {MostTriggers} triggers that a task can have");
    }

    // A repetition lasts half a minute past its last time, so that it neither misses that time nor reaches another.
    private static XElement Trigger(Schedule when, int[] times, bool isUtc) =>
        Node(
            "CalendarTrigger",
            times.Length == 1
                ? null
                : Node(
                    "Repetition",
                    Node("Interval", $"PT{times[1] - times[0]}M"),
                    Node("Duration", $"PT{times[^1] - times[0]}M30S")
                ),
            Node(
                "StartBoundary",
                $"2020-01-01T{times[0] / 60:00}:{times[0] % 60:00}:{when.Seconds[0]:00}{(isUtc ? "Z" : "")}"
            ),
            Days(when)
        );

    private static XElement Days(Schedule when)
    {
        XElement weekdays = Node("DaysOfWeek", when.Weekdays.Select(day => Node(((DayOfWeek)day).ToString())));
        XElement months = Node(
            "Months",
            when.Months.Select(month => Node(CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month)))
        );
        string[] weeks = ["1", "2", "3", "4", "Last"];
        return (when.Days.Length, when.Months.Length, when.Weekdays.Length) switch
        {
            (31, 12, 7) => Node("ScheduleByDay", Node("DaysInterval", 1)),
            (31, 12, _) => Node("ScheduleByWeek", Node("WeeksInterval", 1), weekdays),
            (_, _, 7) => Node(
                "ScheduleByMonth",
                Node("DaysOfMonth", when.Days.Select(day => Node("Day", day))),
                months
            ),
            _ => Node(
                "ScheduleByMonthDayOfWeek",
                Node("Weeks", weeks.Select(week => Node("Week", week))),
                weekdays,
                months
            ),
        };
    }
}
