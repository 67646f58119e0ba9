using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.SchedulerEntries;

/// <summary>A job as a line of a crontab.</summary>
internal static class CronLine
{
    private const string Usage = "# Add this at the end of crontab -e. Cron does not make up for a run that it missed.";

    public static SchedulerEntry Write(Job job)
    {
        if (job.Schedule.Seconds.Values is not [0])
            throw Impossible("the schedule has seconds, and cron knows only minutes");
        if (job.Command.Append(job.DotnetRoot ?? "").Any(word => word.AsSpan().ContainsAny('\n', '\r')))
            throw Impossible("a path has a line end, which a crontab cannot hold");

        string environment = job.DotnetRoot is { } root ? $"DOTNET_ROOT={Quoted(root)} " : "";
        string line = $"{Times(job.Schedule)} {environment}{string.Join(' ', job.Command.Select(Quoted))}";
        if (job.Schedule.Zone is not { } zone)
            return new SchedulerEntry($"{Usage}\n{line}\n");

        Note caution = StudyNotes.CronTimeZone(zone.Id);
        return new SchedulerEntry(
            $"{Usage}\n# {caution.Message.For(Host.Study)}\nCRON_TZ={zone.Id}\n{line}\n",
            caution
        );
    }

    private static DynRdException Impossible(string reason) => SchedulerEntry.Impossible(SystemScheduler.Cron, reason);

    private static string Times(Schedule schedule)
    {
        CronField[] fields = [schedule.Minutes, schedule.Hours, schedule.Days, schedule.Months, schedule.Weekdays];
        return string.Join(' ', fields.Select(field => field.ToText("0")));
    }

    private static string Quoted(string word) => $"'{string.Concat(word.Select(Escaped))}'";

    // Cron reads the line before the shell does: % ends the command, and crons differ on what \% and \\ mean.
    // So \% is written outside the quotes, where the shell drops the backslash if cron has left it. A backslash of the
    // word's own is followed by an empty pair of quotes, so that it never stands before a % or another backslash.
    private static string Escaped(char c) =>
        c switch
        {
            '\'' or '%' => $"'\\{c}'",
            '\\' => @"\''",
            _ => c.ToString(),
        };
}
