using System.ComponentModel;
using System.Diagnostics;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Publishing;

/// <summary>Starts a study's <c>on_failure</c>, without a shell, and waits for it.</summary>
internal static class Alarm
{
    /// <summary>One that hangs must not hold up the next run.</summary>
    private const int MinutesToWait = 5;

    /// <summary>A process that it leaves behind may keep its output open.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(1);

    public static void Raise(Study study, Message error, Terminal terminal)
    {
        if (study.OnFailure is not [string program, ..])
            return;
        var start = new ProcessStartInfo(program, study.OnFailure.Skip(1))
        {
            WorkingDirectory = study.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["DYNRD_STUDY"] = study.File,
                ["DYNRD_STATUS_FILE"] = RunStatus.PathIn(study.Report.Directory),
                ["DYNRD_ERROR"] = Escape.Terminal(error.For(Host.Study)),
            },
        };
        if (Run(start, terminal) is { } how)
            terminal.Warn(StudyNotes.AlarmFailed(program, how));
    }

    /// <summary>Gives what went wrong, if anything did.</summary>
    private static string? Run(ProcessStartInfo start, Terminal terminal)
    {
        using var process = new Process { StartInfo = start };
        try
        {
            process.Start();
        }
        catch (Win32Exception fault)
        {
            return $"could not be started ({new Win32Exception(fault.NativeErrorCode).Message}). Check its path";
        }

        // Standard output is for results, so all that it prints goes to the log.
        process.StandardInput.Close();
        Task[] relays = [Relay(process.StandardOutput, terminal), Relay(process.StandardError, terminal)];
        using (terminal.Cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            if (!process.WaitForExit(TimeSpan.FromMinutes(MinutesToWait)))
            {
                process.Kill(entireProcessTree: true);
                return $"was stopped after {MinutesToWait} minutes";
            }
        }

        Task.WaitAll(relays, LastWords);
        return process.ExitCode == 0 ? null : $"exited with {process.ExitCode}";
    }

    private static async Task Relay(StreamReader output, Terminal terminal)
    {
        while (await output.ReadLineAsync().ConfigureAwait(false) is { } line)
            terminal.Say(Escape.Terminal(line));
    }
}
