using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Scheduling;

/// <summary>The schedulers for which an entry can be printed.</summary>
internal enum SystemScheduler
{
    Systemd,
    Cron,
    Windows,
}

/// <summary>What a system's own scheduler should start, and when.</summary>
/// <param name="Name">Letters, digits and hyphens.</param>
/// <param name="Command">The program and its arguments.</param>
/// <param name="Schedule">When.</param>
internal sealed record Job(string Name, IReadOnlyList<string> Command, Schedule Schedule)
{
    /// <summary>Where .NET is, if the program has to be told.</summary>
    public string? DotnetRoot { get; init; }

    public string User { get; init; } = Environment.UserName;

    /// <summary>The job that starts this very installation of the tool, since a scheduler has no PATH to speak of.</summary>
    public static Job For(Study study, bool logsJson)
    {
        string program = Environment.ProcessPath!;
        string[] start =
            Path.GetFileNameWithoutExtension(program) == "dotnet"
                ? [program, typeof(Job).Assembly.Location]
                : [program];
        string words = $"dynrd {Path.GetFileName(study.Folder)} {Path.GetFileNameWithoutExtension(study.File)}";
        string plain = string.Concat(words.Take(100).Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '));
        string name = string.Join('-', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        string[] logging = logsJson ? ["--log", "json"] : [];
        return new(name, [.. start, "run", study.File, .. logging], study.Schedule!)
        {
            DotnetRoot =
                start.Length == 1 && Environment.GetEnvironmentVariable("DOTNET_ROOT") is [_, ..] root ? root : null,
        };
    }

    /// <summary>The entry, and what must hold for it to keep the schedule's time zone, if anything.</summary>
    /// <exception cref="DynRdException">That scheduler cannot say the same thing.</exception>
    public (string Entry, string? Caution) Write(SystemScheduler scheduler) =>
        Schedule.HasSpecialDays
            ? throw Impossible(scheduler, "the schedule has L, W or #, which it does not read in the same way")
            : scheduler switch
            {
                SystemScheduler.Systemd => (UnixEntries.Systemd(this), null),
                SystemScheduler.Cron => UnixEntries.Cron(this),
                _ => WindowsTask.Write(this),
            };

    public static DynRdException Impossible(SystemScheduler scheduler, string reason) =>
        new(
            $"No {scheduler.Name()} entry would be true to this study: {reason}. Change that, or keep dynrd schedule itself running."
        );
}
