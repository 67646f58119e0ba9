using System.Diagnostics;
using DynRd.Statistics;

namespace DynRd.Pipeline;

/// <summary>A command's view of the outside: results go to <see cref="Out"/>, and everything else to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, Func<Stream> openInput, bool showsProgress, CancellationToken cancellation)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(500);

    private readonly Lock gate = new();
    private long lastProgress = Stopwatch.GetTimestamp();
    private int progressWidth;

    /// <summary>Standard output. Asking for it clears the progress line, which shares the screen.</summary>
    public TextWriter Out
    {
        get
        {
            EndProgress();
            return output;
        }
    }

    /// <summary>Set by Ctrl-C and SIGTERM.</summary>
    public CancellationToken Cancellation => cancellation;

    public Stream OpenInput() => openInput();

    /// <summary>Writes a line to standard error.</summary>
    public void Say(string line)
    {
        lock (gate)
        {
            EndProgress();
            error.WriteLine(line);
        }
    }

    public void Warn(Warning warning) => Say($"note: {Output.Escape.Terminal(warning.Message)}");

    /// <summary>Shows a passing line on a terminal, at most twice a second, from any thread.</summary>
    public void Progress(string line)
    {
        lock (gate)
        {
            if (!showsProgress || Stopwatch.GetElapsedTime(lastProgress) < ProgressInterval)
                return;
            error.Write($"\r{line.PadRight(progressWidth)}");
            (lastProgress, progressWidth) = (Stopwatch.GetTimestamp(), line.Length);
        }
    }

    private void EndProgress()
    {
        lock (gate)
        {
            if (progressWidth > 0)
                error.Write($"\r{new string(' ', progressWidth)}\r");
            progressWidth = 0;
        }
    }
}
