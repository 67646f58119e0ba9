using System.Diagnostics;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>The files of one [[load]] at a moment when none was being written.</summary>
internal sealed class Inbox
{
    private const int SettlesToWait = 15;

    private static readonly string[] Delimited = [".csv", ".tsv", ".tab", ".psv", ".txt"];

    private readonly LoadStep step;
    private readonly string folder;
    private readonly List<(string Path, long Length, DateTime Written)> files = [];

    private Inbox(LoadStep step, string folder)
    {
        (this.step, this.folder) = (step, folder);
        foreach (string pattern in step.Request.Paths)
        {
            int before = files.Count;
            foreach (string path in Wildcards.Match(pattern, folder))
            {
                // A plain table takes only the files at the top of a folder.
                string[] within =
                    !Directory.Exists(path) ? [path]
                    : step.Request.Table is null ? [.. Wildcards.Under(path)]
                    : [.. Wildcards.Match("*", path).Where(FileFormats.HasKnownExtension)];
                files.AddRange(within.Select(Look));
                Paths.AddRange(within.Length > 0 ? [path] : []);
            }

            if (files.Count == before)
                Unmatched.Add(pattern);
        }
    }

    /// <summary>The files and folders to give to the loader.</summary>
    public List<string> Paths { get; } = [];

    /// <summary>The paths and patterns under which there is no file.</summary>
    public List<string> Unmatched { get; } = [];

    /// <summary>Waits until no file has changed for the step's settling time.</summary>
    /// <exception cref="DynRdException">A file keeps changing.</exception>
    public static Inbox Settled(LoadStep step, string folder, Terminal terminal)
    {
        var inbox = new Inbox(step, folder);
        if (
            step.Settle == TimeSpan.Zero
            || inbox.files.TrueForAll(file => DateTime.UtcNow - file.Written >= step.Settle)
        )
        {
            return inbox;
        }

        // A file server's clock may differ from this one, so from here on only changes that are seen count.
        terminal.Say($"Waiting {Wording.Number(step.Settle.TotalSeconds)} s to see that the new files are complete.");
        for (long start = Stopwatch.GetTimestamp(); ; )
        {
            terminal.Cancellation.WaitHandle.WaitOne(step.Settle);
            terminal.Cancellation.ThrowIfCancellationRequested();
            var later = new Inbox(step, folder);
            if (later.ChangedSince(inbox) is not { } growing)
                return later;
            if (Stopwatch.GetElapsedTime(start) > SettlesToWait * step.Settle)
                throw StillWritten(growing);
            inbox = later;
        }
    }

    /// <summary>Call before committing: a file that came or grew during the load may be one part of a delivery.</summary>
    public void RefuseIfChanged()
    {
        if (new Inbox(step, folder).ChangedSince(this) is { } growing)
            throw StillWritten(growing);
    }

    /// <summary>The uncompressed delimited files, by whether they end in a line end. Every other format shows for itself that it was cut.</summary>
    public ILookup<bool, string> ByFinalNewline(Terminal terminal) =>
        files
            .Where(file => file.Length > 0 && IsDelimited(file.Path, terminal))
            .ToLookup(file => EndsInNewline(file.Path), file => file.Path);

    private static (string Path, long Length, DateTime Written) Look(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true } file
            ? (path, file.Length, file.LastWriteTimeUtc)
            : (path, 0, default);

    private static DynRdException StillWritten(string path) =>
        new($"{path} is still being written, so nothing was loaded. Run again when it is complete.");

    private static bool EndsInNewline(string path)
    {
        using var file = new FileStream(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0
        );
        Span<byte> tail = stackalloc byte[4];
        file.Position = Math.Max(0, file.Length - tail.Length);

        // Zeros follow the line end in UTF-16 and UTF-32, and Ctrl-Z in files from DOS.
        return tail[..file.Read(tail)].TrimEnd("\0\u001A"u8) is [.., (byte)'\n' or (byte)'\r'];
    }

    private bool IsDelimited(string path, Terminal terminal)
    {
        bool inExtract = step.Request.Table is null && !Paths.Contains(path);
        if (inExtract && !Delimited.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            return false;
        using var file = InputFile.Open(path, terminal);
        return !file.IsGzip
            && (
                inExtract
                    ? Ingestion.Health.ExtractFile.Recognise(file, step.Request.Options).Kind is not null
                    : FileFormats.Of(file, step.Request.Options) == FileFormats.Csv
            );
    }

    private string? ChangedSince(Inbox earlier) =>
        files.Except(earlier.files).Select(file => file.Path).FirstOrDefault();
}
