using System.Diagnostics;
using DynRd.Statistics;

namespace DynRd.Pipeline.Hosting;

/// <summary>A command's view of the outside: results go to <see cref="Out"/>, and everything else to standard error.</summary>
internal sealed class Terminal(
    TextWriter output,
    TextWriter error,
    Func<Stream> openInput,
    bool showsProgress,
    CancellationToken cancellation
)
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

    /// <summary>Whether standard error gets one JSON object a line, for a log collector.</summary>
    public bool LogsJson { get; set; }

    /// <summary>Where the user gave the options that messages name.</summary>
    public Host Host { get; set; } = Host.CommandLine;

    public Stream OpenInput() => openInput();

    /// <summary>Writes a line to standard error. One that starts with "error: " is logged as an error.</summary>
    public void Say(string line)
    {
        const string Error = "error: ";
        if (!LogsJson)
            WriteLine(line);
        else if (line.StartsWith(Error, StringComparison.Ordinal))
            WriteJson("error", "error", line[Error.Length..], []);
        else
            WriteJson("info", "message", line, []);
    }

    public void Warn(Note note)
    {
        if (LogsJson)
            WriteJson("warning", "note", note.Message.For(Host), [("code", note.Code)]);
        else
            WriteLine($"note: {Escape.Terminal(note.Message.For(Host))}");
    }

    /// <summary>Tells of an event: with its fields in a JSON log, and otherwise by its message, if it has one.</summary>
    public void Log(string name, string? message, params (string Name, object Value)[] fields)
    {
        if (LogsJson)
            WriteJson("info", name, message, fields);
        else if (message is not null)
            WriteLine(message);
    }

    /// <summary>Shows a passing line on a terminal, at most twice a second, from any thread.</summary>
    public void Progress(string line)
    {
        lock (gate)
        {
            if (!showsProgress || LogsJson || Stopwatch.GetElapsedTime(lastProgress) < ProgressInterval)
                return;
            error.Write($"\r{line.PadRight(progressWidth)}");
            (lastProgress, progressWidth) = (Stopwatch.GetTimestamp(), line.Length);
        }
    }

    private void WriteJson(string level, string name, string? message, (string Name, object Value)[] fields) =>
        WriteLine(
            ResultJson.Text(writer =>
            {
                writer.WriteStartObject();
                writer.WriteString("time", DateTime.UtcNow);
                writer.WriteString("level", level);
                writer.WriteString("event", name);
                writer.WriteString("message", message);
                foreach ((string field, object value) in fields)
                {
                    writer.WritePropertyName(field);
                    ResultJson.WriteValue(writer, value);
                }

                writer.WriteEndObject();
            })
        );

    private void WriteLine(string line)
    {
        lock (gate)
        {
            EndProgress();
            error.WriteLine(line);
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
