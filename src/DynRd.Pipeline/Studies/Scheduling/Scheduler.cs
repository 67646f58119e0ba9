using System.Globalization;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Running;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Scheduling;

/// <summary>Runs a study on its schedule until cancelled.</summary>
internal sealed class Scheduler(string path, TimeProvider clock, Terminal terminal)
{
    // A timer stands still while the machine sleeps, and knows nothing of a clock that is set or a study file that is edited.
    private static readonly TimeSpan LongestNap = TimeSpan.FromSeconds(30);

    /// <summary>Reads a study that must have a schedule.</summary>
    public static Study Read(string path, Terminal terminal) =>
        StudyFile.Read(path, terminal) is { Schedule: not null } study
            ? study
            : throw new OptionsException(
                $"{path} has no schedule. Add one at the top, such as schedule = \"0 6 * * 1\" for Mondays at 06:00."
            );

    public void Run()
    {
        Study study = Read(path, terminal);
        DateTimeOffset? since = LastEnded(study),
            announced = null;
        Exception? fault = null;
        while (!terminal.Cancellation.IsCancellationRequested)
        {
            DateTimeOffset now = clock.GetUtcNow();
            DateTimeOffset due = since is { } last ? study.Schedule!.After(last, clock) : now;
            if (due <= now)
            {
                RunOnce(study, fault);

                // However many times were missed, before this run or during it, it stands for them all.
                since = Later(now, clock.GetUtcNow());
                continue;
            }

            if (due != announced)
                Announce(study, due);
            (since, announced) = (Later(since!.Value, now), due);
            Task.Delay(
                    due - now < LongestNap ? due - now + TimeSpan.FromMilliseconds(1) : LongestNap,
                    clock,
                    terminal.Cancellation
                )
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
                .GetAwaiter()
                .GetResult();
            (study, fault) = Reread(study, fault);
        }

        terminal.Log("stopped", "Stopped.");
    }

    private static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset other) => one > other ? one : other;

    private DateTimeOffset? LastEnded(Study study)
    {
        if (!File.Exists(study.Database))
            return null;
        using SqliteConnection db = Database.OpenAsItIs(study.Database);

        // A run in the future was stamped by a wrong clock, and says nothing.
        return StudyLedger.LastEnded(db, study) is { } last && last <= clock.GetUtcNow() ? last : null;
    }

    // While the file is bad, its last good schedule holds, and each run that falls due is recorded as failed.
    private (Study Study, Exception? Fault) Reread(Study study, Exception? earlier)
    {
        try
        {
            return (Read(path, terminal), null);
        }
        catch (Exception fault)
        {
            if (fault.Message != earlier?.Message && !terminal.Cancellation.IsCancellationRequested)
            {
                terminal.Warn(
                    new(
                        "bad-study",
                        $"Runs will fail until the study file is mended. {Faults.Explain(fault).For(terminal.Host)}"
                    )
                );
            }

            return (study, fault);
        }
    }

    private void RunOnce(Study study, Exception? unread)
    {
        var run = new StudyRun(study, clock, terminal);
        try
        {
            if (unread is null)
            {
                run.Run(wait: true);
                return;
            }

            terminal.Say($"error: {Faults.Explain(unread).For(terminal.Host)}");
            run.RecordUnread(unread);
        }
        catch (Exception fault)
        {
            if (!terminal.Cancellation.IsCancellationRequested)
                terminal.Say($"error: {Faults.Explain(fault).For(terminal.Host)}");
        }
    }

    private void Announce(Study study, DateTimeOffset due)
    {
        string zone = (study.Schedule!.Zone ?? clock.LocalTimeZone).Id;
        terminal.Log(
            "next",
            string.Create(
                CultureInfo.InvariantCulture,
                $"The next run is on {due:dddd yyyy-MM-dd} at {due:HH:mm:ss zzz} ({zone})."
            ),
            ("at", due.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture))
        );
    }
}
