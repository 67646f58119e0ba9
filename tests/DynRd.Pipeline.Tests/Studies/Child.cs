using System.Diagnostics;

namespace DynRd.Pipeline.Tests.Studies;

/// <summary>The tool as a process that logs JSON lines. Disposing it kills it.</summary>
internal sealed class Child(params string[] args) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process = Start(Tool.Process([.. args, "--log", "json"]));

    /// <summary>Reads the log up to the first line that holds this text, and gives that line.</summary>
    public string Await(string text)
    {
        using var watchdog = new Timer(_ => process.Kill(), null, Patience, Timeout.InfiniteTimeSpan);
        var log = new List<string>();
        while (process.StandardError.ReadLine() is { } line)
        {
            if (line.Contains(text, StringComparison.Ordinal))
                return line;
            log.Add(line);
        }

        throw new InvalidOperationException($"The log ended without {text}:\n{string.Join('\n', log)}");
    }

    /// <summary>Sends SIGTERM, and gives the exit code.</summary>
    public int Terminate()
    {
        using (Process signal = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]))
            signal.WaitForExit();
        Assert.True(process.WaitForExit(Patience), "It did not stop.");
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    // The process lives too briefly to gain from compiling anything twice.
    private static Process Start(ProcessStartInfo how)
    {
        how.Environment["DOTNET_TC_CallCounting"] = "0";
        how.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        return Process.Start(how)!;
    }
}
