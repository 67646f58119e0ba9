using System.Globalization;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Pipeline.Studies.Running;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies;

/// <summary>Runs a study on its schedule until cancelled.</summary>
internal sealed class Scheduler(string path, TimeProvider clock, Terminal terminal)
{
    // A timer stands still while the machine sleeps, and does not notice that the clock is set or the study is edited.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    // A timer counts whole milliseconds, and would otherwise end just before the time.
    private static readonly TimeSpan Margin = TimeSpan.FromMilliseconds(1);

    /// <summary>The study as it was when its file was last sound.</summary>
    private ScheduledStudy current = ScheduledStudy.Of(new Supervisor(clock, terminal).Read(path), path);

    /// <summary>Why the file cannot be read now. Until it can, each run that falls due is recorded as failed.</summary>
    private Exception? readFault;

    private DateTimeOffset? announced;

    public void Run()
    {
        // No time of the schedule up to this one still needs a run. Null if the study has never run.
        DateTimeOffset? doneUntil = LastEnded();
        while (!terminal.Cancellation.IsCancellationRequested)
        {
            DateTimeOffset now = clock.GetUtcNow();
            DateTimeOffset due = doneUntil is { } last ? current.Schedule.After(last, clock) : now;
            if (due <= now)
            {
                RunOnce();

                // However many times were missed, before this run or during it, it stands for them all.
                doneUntil = Later(now, clock.GetUtcNow());
            }
            else
            {
                doneUntil = Later(doneUntil ?? now, now);
                Announce(due);
                Wait(due - now);
                Reread();
            }
        }

        terminal.Log("stopped", "Stopped.");
    }

    private static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset other) => one > other ? one : other;

    private DateTimeOffset? LastEnded()
    {
        try
        {
            using SqliteConnection db = Database.OpenAsItIs(current.Study.Database);
            DateTimeOffset? ended = StudyLedger.LastEnded(db, current.Study);

            // A run in the future was stamped by a wrong clock, and says nothing.
            return ended <= clock.GetUtcNow() ? ended : null;
        }
        catch (Exception fault) when (fault is DynRdException or SqliteException)
        {
            // A run makes the database if there is none, and tells those who watch if it cannot be opened.
            return null;
        }
    }

    private void RunOnce()
    {
        var supervisor = new Supervisor(clock, terminal) { Wait = true };
        try
        {
            if (readFault is null)
            {
                supervisor.Run(current.Study);
            }
            else
            {
                terminal.Error(readFault);
                supervisor.ReportUnreadable(current.Study, readFault);
                new StudyRun(current.Study, clock, terminal).RecordUnreadable(readFault);
            }
        }
        catch (Exception fault)
        {
            if (!terminal.Cancellation.IsCancellationRequested)
                terminal.Error(fault);
        }
    }

    private void Announce(DateTimeOffset due)
    {
        if (due == announced)
            return;
        announced = due;
        string Written(string format) => due.ToString(format, CultureInfo.InvariantCulture);
        string zone = (current.Schedule.Zone ?? clock.LocalTimeZone).Id;
        string sentence = $"The next run is on {Written("dddd yyyy-MM-dd")} at {Written("HH:mm:ss zzz")} ({zone}).";
        terminal.Log("next", sentence, ("at", Written("yyyy-MM-dd'T'HH:mm:sszzz")));
    }

    /// <summary>Returns early, without throwing, on cancellation.</summary>
    private void Wait(TimeSpan untilDue)
    {
        Task timer = Task.Delay(untilDue < LongestWait ? untilDue + Margin : LongestWait, clock, terminal.Cancellation);
        timer.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
    }

    private void Reread()
    {
        try
        {
            current = ScheduledStudy.Read(path, terminal);
            readFault = null;
        }
        catch (Exception fault)
        {
            bool isNew = fault.Message != readFault?.Message;
            if (isNew && !terminal.Cancellation.IsCancellationRequested)
                terminal.Warn(StudyNotes.BadStudy(Faults.Explain(fault)));
            readFault = fault;
        }
    }
}
