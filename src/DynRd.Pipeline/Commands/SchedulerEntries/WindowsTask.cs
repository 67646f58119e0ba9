using System.Globalization;
using System.Text;
using System.Xml.Linq;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.SchedulerEntries;

/// <summary>A job as the XML that Windows' Task Scheduler imports.</summary>
internal static class WindowsTask
{
    /// <summary>The limit in Task Scheduler's schema.</summary>
    private const int MostTriggers = 48;

    private const int MinutesPerHour = 60;

    private static readonly XNamespace Schema = "http://schemas.microsoft.com/windows/2004/02/mit/task";
    private static readonly string[] EveryWeekOfMonth = ["1", "2", "3", "4", "Last"];

    public static SchedulerEntry Write(Job job)
    {
        XElement action = Action(job);
        Schedule schedule = job.Schedule;
        if (schedule.Seconds.Values.Length > 1)
            throw Impossible("the schedule runs more than once a minute");

        bool isUtc = schedule.Zone?.HasSameRules(TimeZoneInfo.Utc) == true;
        Note? caution = schedule.Zone is { } zone && !isUtc ? StudyNotes.WindowsTimeZone(zone.Id) : null;
        XElement task = Node(
            "Task",
            new XAttribute("version", "1.2"),
            Node("RegistrationInfo", Node("Description", Description(job, caution))),
            Node("Triggers", Repetitions(schedule).Select(repetition => Trigger(schedule, repetition, isUtc))),
            Settings(),
            Node("Actions", action)
        );
        return new SchedulerEntry(InAscii(task) + "\n", caution);
    }

    private static DynRdException Impossible(string reason) =>
        SchedulerEntry.Impossible(SystemScheduler.Windows, reason);

    private static XElement Node(string name, params object?[] content) => new(Schema + name, content);

    private static XElement Action(Job job)
    {
        static bool HasVariable(string text) =>
            text.Count(c => c == '%') > 1 || text.Contains("$(", StringComparison.Ordinal);

        if (string.Concat(job.Command).Any(c => c == '"' || char.IsControl(c)))
            throw Impossible("a path has a double quote or a control character, which no path on Windows can have");
        string arguments = string.Join(' ', job.Arguments.Select(word => $"\"{word}\""));
        if (HasVariable(job.Program) || HasVariable(arguments))
            throw Impossible("a path has %...% or $(...), which Task Scheduler would take for a variable");
        return Node("Exec", Node("Command", $"\"{job.Program}\""), Node("Arguments", arguments));
    }

    private static string Description(Job job, Note? caution)
    {
        string install = $"schtasks /Create /TN {job.Name} /XML task.xml /RU user /RP *";
        string usage = $"A DynRd study. Save this as task.xml, then: {install}";
        return caution is null ? usage : $"{usage} ({caution.Message.For(Host.Study)})";
    }

    private static XElement Settings() =>
        Node(
            "Settings",
            Node("MultipleInstancesPolicy", "IgnoreNew"),
            Node("DisallowStartIfOnBatteries", false),
            Node("StopIfGoingOnBatteries", false),
            Node("StartWhenAvailable", true)
        );

    // Pure ASCII reads the same whatever encoding the shell saves it in.
    private static string InAscii(XElement task)
    {
        static string Escaped(Rune c) => c.IsAscii ? c.ToString() : $"&#{c.Value};";

        return string.Concat(task.ToString().ReplaceLineEndings("\n").EnumerateRunes().Select(Escaped));
    }

    /// <summary>The schedule's times of day, in groups that need one trigger each.</summary>
    private static List<Repetition> Repetitions(Schedule schedule)
    {
        int[] minutes = schedule.Minutes.Values;
        ReadOnlySpan<int> times =
        [
            .. from hour in schedule.Hours.Values from minute in minutes select MinutesPerHour * hour + minute,
        ];
        var repetitions = new List<Repetition>();
        while (!times.IsEmpty)
        {
            Repetition next = Repetition.AtStartOf(times);
            repetitions.Add(next);
            times = times[next.Count..];
        }

        if (repetitions.Count > MostTriggers)
            throw Impossible($"its times of day need more than the {MostTriggers} triggers that a task can have");
        return repetitions;
    }

    private static XElement Trigger(Schedule schedule, Repetition repetition, bool isUtc)
    {
        (int hour, int minute) = Math.DivRem(repetition.First, MinutesPerHour);
        string start = $"2020-01-01T{hour:00}:{minute:00}:{schedule.Seconds.Values[0]:00}{(isUtc ? "Z" : "")}";
        return Node("CalendarTrigger", Repeats(repetition), Node("StartBoundary", start), Days(schedule));
    }

    // It lasts half a minute past its last time, so that it neither misses that time nor reaches another.
    private static XElement? Repeats(Repetition repetition)
    {
        if (repetition.Count == 1)
            return null;
        int duration = (repetition.Count - 1) * repetition.Interval;
        return Node("Repetition", Node("Interval", $"PT{repetition.Interval}M"), Node("Duration", $"PT{duration}M30S"));
    }

    private static XElement Days(Schedule schedule)
    {
        static XElement Month(int month) => Node(CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month));
        static XElement Weekday(int day) => Node(((DayOfWeek)day).ToString());

        XElement weekdays = Node("DaysOfWeek", schedule.Weekdays.Values.Select(Weekday));
        XElement months = Node("Months", schedule.Months.Values.Select(Month));
        bool allowsEveryDate = schedule.Days.AllowsAll && schedule.Months.AllowsAll;
        if (allowsEveryDate && schedule.Weekdays.AllowsAll)
            return Node("ScheduleByDay", Node("DaysInterval", 1));
        if (allowsEveryDate)
            return Node("ScheduleByWeek", Node("WeeksInterval", 1), weekdays);
        if (schedule.Weekdays.AllowsAll)
        {
            XElement days = Node("DaysOfMonth", schedule.Days.Values.Select(day => Node("Day", day)));
            return Node("ScheduleByMonth", days, months);
        }

        XElement weeks = Node("Weeks", EveryWeekOfMonth.Select(week => Node("Week", week)));
        return Node("ScheduleByMonthDayOfWeek", weeks, weekdays, months);
    }

    /// <summary>Evenly spaced times, in minutes from midnight.</summary>
    private sealed record Repetition(int First, int Interval, int Count)
    {
        /// <summary>Any two times are evenly spaced, so it takes three to make a pattern.</summary>
        private const int ShortestPattern = 3;

        /// <summary>The longest pattern that the times start with, or else the first time alone.</summary>
        public static Repetition AtStartOf(ReadOnlySpan<int> times)
        {
            int interval = times.Length > 1 ? times[1] - times[0] : 0;
            int count = 1;
            while (count < times.Length && times[count] - times[count - 1] == interval)
                count++;
            return new Repetition(times[0], interval, count >= ShortestPattern ? count : 1);
        }
    }
}
