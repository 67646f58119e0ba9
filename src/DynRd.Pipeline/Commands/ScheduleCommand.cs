using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Studies;
using DynRd.Pipeline.Studies.Scheduling;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd schedule</c>.</summary>
internal static class ScheduleCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("study")
        {
            Description = "A study file that has a schedule, or a folder that holds study.toml.",
        };
        var print = new Option<string>("--print")
        {
            HelpName = "systemd|cron|windows",
            Description = "Print an entry for the system's own scheduler, and run nothing.",
        };
        var log = new LogOption();
        var command = new Command("schedule", "Keep running a study on its cron expression, until stopped.")
        {
            path,
            print,
            log,
        };
        command.SetAction(parsed =>
        {
            log.Apply(parsed, terminal);
            if (parsed.GetValue(print) is { } system)
                Print(parsed.GetRequiredValue(path), system, terminal);
            else
                new Scheduler(parsed.GetRequiredValue(path), TimeProvider.System, terminal).Run();
            return ExitCode.Done;
        });
        return command;
    }

    private static void Print(string path, string system, Terminal terminal)
    {
        SystemScheduler scheduler = Names.Find<SystemScheduler>(system)
            ?? throw new OptionsException(
                $"--print must be one of {string.Join(", ", Names.All<SystemScheduler>())}, not '{system}'."
            );
        (string entry, string? caution) = Job.For(Scheduler.Read(path, terminal), terminal.LogsJson).Write(scheduler);
        terminal.Out.Write(entry);
        if (caution is not null)
            terminal.Warn(new("time-zone", caution));
    }
}
