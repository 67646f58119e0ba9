using DynRd.Pipeline.Studies.Definition;

namespace DynRd.Pipeline.Commands.SchedulerEntries;

/// <summary>A job as a systemd service and its timer.</summary>
internal static class SystemdUnits
{
    public static SchedulerEntry Write(Job job)
    {
        if (job.Program.Any(c => c is '"' or '\'' or '\\' || char.IsControl(c)))
        {
            throw SchedulerEntry.Impossible(
                SystemScheduler.Systemd,
                "the path of dynrd has a quote, a backslash or a control character"
            );
        }

        string environment = job.DotnetRoot is { } root ? $"Environment={Quoted($"DOTNET_ROOT={root}")}\n" : "";
        string units = $"""
            # /etc/systemd/system/{job.Name}.service
            [Unit]
            Description=DynRd study {job.Name}

            [Service]
            Type=oneshot
            User={job.User.Replace("%", "%%", StringComparison.Ordinal)}
            {environment}ExecStart={CommandLine(job)}

            # /etc/systemd/system/{job.Name}.timer
            # Start it with: systemctl enable --now {job.Name}.timer
            [Unit]
            Description=Schedule of DynRd study {job.Name}

            [Timer]
            OnCalendar={Calendar(job.Schedule)}
            AccuracySec=1s
            Persistent=true

            [Install]
            WantedBy=timers.target

            """;
        return new SchedulerEntry(units);
    }

    /// <summary>"Mon *-*-* 06:00:00 Europe/London".</summary>
    private static string Calendar(Schedule schedule)
    {
        static string TwoDigits(CronField field) => field.ToText("00");

        IEnumerable<string> dayNames = schedule.Weekdays.Values.Select(day => ((DayOfWeek)day).ToString()[..3]);
        string weekdays = schedule.Weekdays.AllowsAll ? "" : string.Join(',', dayNames);
        string date = $"*-{TwoDigits(schedule.Months)}-{TwoDigits(schedule.Days)}";
        string time = $"{TwoDigits(schedule.Hours)}:{TwoDigits(schedule.Minutes)}:{TwoDigits(schedule.Seconds)}";
        return $"{weekdays} {date} {time} {schedule.Zone?.Id}".Trim();
    }

    // Variables are expanded in the arguments, but not in the program's path or in Environment.
    private static string CommandLine(Job job)
    {
        IEnumerable<string> arguments = job.Arguments.Select(word => word.Replace("$", "$$", StringComparison.Ordinal));
        return string.Join(' ', arguments.Prepend(job.Program).Select(Quoted));
    }

    private static string Quoted(string word) => $"\"{string.Concat(word.Select(Escaped))}\"";

    private static string Escaped(char c) =>
        c switch
        {
            '"' or '\\' => $"\\{c}",
            '%' => "%%",
            < ' ' or '\u007F' => $"\\x{(int)c:x2}",
            _ => c.ToString(),
        };
}
