using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Commands.SchedulerEntries;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Studies;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd schedule</c>.</summary>
internal sealed class ScheduleCommand(Terminal terminal)
{
    private readonly Argument<string> studyPath = new("study")
    {
        Description = "A study file that has a schedule, or a folder that holds study.toml.",
    };
    private readonly Option<string> print = new("--print")
    {
        HelpName = "systemd|cron|windows",
        Description = "Print an entry for the system's own scheduler, and run nothing.",
    };
    private readonly LogOption log = new();

    public static Command Create(Terminal terminal) => new ScheduleCommand(terminal).Declare();

    private Command Declare()
    {
        const string Purpose = "Keep running a study on its cron expression, until stopped.";
        var command = new Command("schedule", Purpose) { studyPath, print, log };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        terminal.Host = Host.Study;
        log.Apply(parsed, terminal);
        string path = parsed.GetRequiredValue(studyPath);
        if (parsed.IsGiven(print))
            PrintEntry(path, parsed.Read(print, OptionText.Named<SystemScheduler>));
        else
            new Scheduler(path, TimeProvider.System, terminal).Run();
        return ExitCode.Done;
    }

    private void PrintEntry(string path, SystemScheduler scheduler)
    {
        Job job = Job.For(ScheduledStudy.Read(path, terminal), terminal.LogsJson);
        SchedulerEntry entry = SchedulerEntry.For(job, scheduler);
        terminal.Out.Write(entry.Text);
        if (entry.Caution is { } caution)
            terminal.Warn(caution);
        if (job.IsPinned)
            terminal.Warn(StudyNotes.PinnedVersion());
    }
}
