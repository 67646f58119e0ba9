using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Publishing;

/// <summary>Keeps status.json true to one run. It needs no database, since that may be what failed.</summary>
internal sealed class StatusFile(Study study, TimeProvider clock, Terminal terminal)
{
    private readonly string folder = study.Report.Directory;
    private DateTime? startedAt;

    /// <summary>From the ledger, for a folder whose status does not say.</summary>
    public DateTimeOffset? LastSuccess { get; set; }

    /// <summary>From the loads. While it is null, the file keeps what it says.</summary>
    public DateTimeOffset? DataAsOf { get; set; }

    private DateTime Now => InSeconds(clock.GetUtcNow());

    /// <summary>A run that is killed leaves this. A folder that cannot be written fails the run only later.</summary>
    public void Begin()
    {
        startedAt = Now;
        TryWrite(Next("running"));
    }

    /// <exception cref="DynRdException">It cannot be written.</exception>
    public void Done(IEnumerable<string> cautions, IEnumerable<string> failedChecks)
    {
        RunStatus status = Next("done") with
        {
            Cautions = [.. cautions.Distinct()],
            FailedChecks = [.. failedChecks.Distinct()],
        };
        DateTime now = Now;
        (status with { FinishedAt = now, LastSuccessAt = now }).Write(folder);
    }

    public void Failed(Exception fault)
    {
        bool wasInterrupted = terminal.Cancellation.IsCancellationRequested;
        Message error = wasInterrupted ? "Interrupted." : Faults.Explain(fault);
        RunStatus status = Next(wasInterrupted ? "interrupted" : "failed");
        if (TryWrite(status with { FinishedAt = Now, Error = error.For(Host.Study) }) is { } reason)
            terminal.Warn(StudyNotes.StatusNotWritten(reason));
    }

    private static DateTime InSeconds(DateTimeOffset time) =>
        DateTimeOffset.FromUnixTimeSeconds(time.ToUnixTimeSeconds()).UtcDateTime;

    private RunStatus Next(string status)
    {
        RunStatus? earlier = RunStatus.Read(folder);
        return new RunStatus
        {
            Status = status,
            StartedAt = startedAt ?? Now,
            LastSuccessAt = earlier?.LastSuccessAt ?? (LastSuccess is { } success ? InSeconds(success) : null),
            DataAsOf = DataAsOf is { } asOf ? InSeconds(asOf) : earlier?.DataAsOf,
            Study = ReportFolder.NameFrom(folder, study),
        };
    }

    /// <summary>Gives the reason if it could not.</summary>
    private Message? TryWrite(RunStatus status)
    {
        try
        {
            ReportFolder.Make(study);
            status.Write(folder);
            return null;
        }
        catch (DynRdException fault)
        {
            return fault.Explanation;
        }
    }
}
