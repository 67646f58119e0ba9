using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Publishing;
using DynRd.Pipeline.Studies.Running;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies;

/// <summary>Runs a study, tries again as <c>retry</c> says, and starts <c>on_failure</c> if all fails.</summary>
internal sealed class Supervisor(TimeProvider clock, Terminal terminal)
{
    /// <summary>The longest that a timer can be set for is 49 days.</summary>
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(1);

    /// <summary>Whether to wait for another run on the same database, or give up.</summary>
    public bool Wait { get; init; }

    /// <summary>Whether every step is done again, even if nothing has changed.</summary>
    public bool Force { get; init; }

    /// <summary>The format in which the caller will print the result; null if it prints none.</summary>
    public OutputFormat? PrintedAs { get; init; }

    /// <summary>Reads a study file. If it has gone bad, or has gone, those who watch the study are told.</summary>
    public Study Read(string path)
    {
        try
        {
            return StudyFile.Read(path, terminal);
        }
        catch (DynRdException fault)
        {
            if (ReportFolder.Salvage(StudyFile.FullPathOf(path), terminal) is { } known)
                ReportUnreadable(known, fault);
            throw;
        }
    }

    /// <summary>Throws the fault of the last try, and logs the others.</summary>
    public StudyResult Run(Study written)
    {
        Study study = ReportFolder.Settle(written, terminal);
        var waits = new Queue<TimeSpan>(study.Retry);
        while (true)
        {
            try
            {
                return RunOnce(study);
            }
            catch (Exception fault) when (!terminal.Cancellation.IsCancellationRequested)
            {
                if (!waits.TryDequeue(out TimeSpan wait))
                {
                    Alarm.Raise(study, Faults.Explain(fault), terminal);
                    throw;
                }

                terminal.Error(fault);
                Pause(wait);
            }
        }
    }

    /// <summary>Tells those who watch a study that it could not begin, because its file has faults.</summary>
    /// <param name="known">What is known of the study.</param>
    /// <param name="fault">Why its file cannot be read.</param>
    public void ReportUnreadable(Study known, Exception fault)
    {
        // One that has never run has no folder yet, and nobody watching it.
        if (!Directory.Exists(known.Report.Directory))
            return;
        Study study = ReportFolder.Settle(known, terminal);
        new StatusFile(study, clock, terminal).Failed(fault);
        Alarm.Raise(study, Faults.Explain(fault), terminal);
    }

    private StudyResult RunOnce(Study study)
    {
        StudyResult result = new StudyRun(study, clock, terminal) { PrintedAs = PrintedAs, Force = Force }.Run(Wait);
        if (result.FailsStrictly)
            Alarm.Raise(study, "A check failed in an estimate that is strict. The report was written.", terminal);
        return result;
    }

    private void Pause(TimeSpan length)
    {
        DateTimeOffset until = clock.GetUtcNow() + length;
        string sentence = $"Trying again in {Wording.Count((long)length.TotalSeconds)} s.";
        terminal.Log("retry", sentence, ("seconds", (long)length.TotalSeconds));
        for (TimeSpan left = length; left > TimeSpan.Zero; left = until - clock.GetUtcNow())
        {
            Task timer = Task.Delay(left < LongestTimer ? left : LongestTimer, clock, terminal.Cancellation);
            timer.GetAwaiter().GetResult();
        }
    }
}
