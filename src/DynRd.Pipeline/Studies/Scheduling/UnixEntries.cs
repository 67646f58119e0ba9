using System.Globalization;

namespace DynRd.Pipeline.Studies.Scheduling;

/// <summary>A job as systemd units, and as a line of a crontab.</summary>
internal static class UnixEntries
{
    public static string Systemd(Job job)
    {
        if (job.Command[0].Any(c => c is '"' or '\'' or '\\' || char.IsControl(c)))
        {
            throw Job.Impossible(
                SystemScheduler.Systemd,
                "the path of dynrd has a quote, a backslash or a control character"
            );
        }

        Schedule when = job.Schedule;
        string weekdays =
            when.Weekdays.Length == 7
                ? ""
                : string.Join(',', when.Weekdays.Select(day => ((DayOfWeek)day).ToString()[..3])) + " ";
        string calendar =
            $"{weekdays}*-{List(when.Months, 12)}-{List(when.Days, 31)} "
            + $"{List(when.Hours, 24)}:{List(when.Minutes, 60)}:{List(when.Seconds, 60)} {when.Zone?.Id}";

        // Variables are expanded in the arguments, but not in the program's path or in Environment.
        IEnumerable<string> words = job.Command.Select(
            (word, i) => UnitQuoted(i == 0 ? word : word.Replace("$", "$$", StringComparison.Ordinal))
        );
        string environment = job.DotnetRoot is { } root ? $"Environment={UnitQuoted($"DOTNET_ROOT={root}")}\n" : "";
        return $"""
            # /etc/systemd/system/{job.Name}.service
            [Unit]
            Description=DynRd study {job.Name}

            [Service]
            Type=oneshot
            User={job.User.Replace("%", "%%", StringComparison.Ordinal)}
            {environment}ExecStart={string.Join(' ', words)}

            # /etc/systemd/system/{job.Name}.timer
            # Start it with: systemctl enable --now {job.Name}.timer
            [Unit]
            Description=Schedule of DynRd study {job.Name}

            [Timer]
            OnCalendar={calendar.TrimEnd()}
            AccuracySec=1s
            Persistent=true

            [Install]
            WantedBy=timers.target

            """;
    }

    public static (string Entry, string? Caution) Cron(Job job)
    {
        Schedule when = job.Schedule;
        if (when.Seconds is not [0])
            throw Job.Impossible(SystemScheduler.Cron, "the schedule has seconds, and cron knows only minutes");
        if (job.Command.Append(job.DotnetRoot ?? "").Any(word => word.AsSpan().ContainsAny('\n', '\r')))
            throw Job.Impossible(SystemScheduler.Cron, "a path has a line end, which a crontab cannot hold");

        string? caution = when.Zone is not { Id: var zone }
            ? null
            : "Only some crons (cronie) read CRON_TZ. The others, Debian's and macOS's among them, "
                + $"keep this schedule only if the machine is set to {zone}.";
        string times = string.Join(
            ' ',
            new[]
            {
                (when.Minutes, 60),
                (when.Hours, 24),
                (when.Days, 31),
                (when.Months, 12),
                (when.Weekdays, 7),
            }.Select(field => List(field.Item1, field.Item2, "0"))
        );
        string environment = job.DotnetRoot is { } root ? $"DOTNET_ROOT={CronQuoted(root)} " : "";
        return (
            "# Add this at the end of crontab -e. Cron does not make up for a run that it missed.\n"
                + (caution is null ? "" : $"# {caution}\nCRON_TZ={when.Zone!.Id}\n")
                + $"{times} {environment}{string.Join(' ', job.Command.Select(CronQuoted))}\n",
            caution
        );
    }

    private static string List(int[] values, int all, string format = "00") =>
        values.Length == all
            ? "*"
            : string.Join(',', values.Select(value => value.ToString(format, CultureInfo.InvariantCulture)));

    private static string UnitQuoted(string word) =>
        '"'
        + string.Concat(
            word.Select(c =>
                c switch
                {
                    '"' or '\\' => $"\\{c}",
                    '%' => "%%",
                    < ' ' or '\u007F' => $"\\x{(int)c:x2}",
                    _ => c.ToString(),
                }
            )
        )
        + '"';

    // Cron reads the line before the shell does: % ends the command, and crons differ on \% and \\. So a % stands outside the
    // quotes, where the shell drops a backslash that cron has left, and no other backslash comes before a % or a backslash.
    private static string CronQuoted(string word) =>
        "'"
        + string.Concat(
            word.Select(c =>
                c switch
                {
                    '\'' or '%' => $"'\\{c}'",
                    '\\' => @"\''",
                    _ => c.ToString(),
                }
            )
        )
        + "'";
}
