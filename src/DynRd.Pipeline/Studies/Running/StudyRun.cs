using System.Text.RegularExpressions;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Sql;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>One run of a study: load, shape, estimate and report, under its lock and in its ledger.</summary>
internal sealed partial class StudyRun(Study study, TimeProvider clock, Terminal terminal)
{
    /// <param name="wait">Whether to wait for another run on the same database, or give up.</param>
    public StudyResult Run(bool wait)
    {
        using IDisposable held = StudyLock.Take(study.Database, wait, terminal);
        using SqliteConnection db = Database.Open(study.Database);
        var ledger = new StudyLedger(db, study, study.Hash, clock, terminal.Cancellation);
        try
        {
            return RunStages(db, ledger);
        }
        catch (Exception fault)
        {
            RecordFailure(ledger, fault);
            throw;
        }
    }

    /// <summary>Records a run that could not begin, because the study file has gone bad since it was last read.</summary>
    public void RecordUnread(Exception fault)
    {
        using IDisposable held = StudyLock.Take(study.Database, wait: true, terminal);
        using SqliteConnection db = Database.Open(study.Database);
        RecordFailure(new(db, study, hash: null, clock, terminal.Cancellation), fault);
    }

    /// <summary>Does a step's work, and puts the step's place in the study file before any fault.</summary>
    public static T At<T>(Study study, int line, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (DynRdException fault)
        {
            string hint = Flag().Match(fault.Message) is { Success: true, Value: var flag }
                ? $" (In a study file, {flag} is the key {(flag == "--param" ? "params" : flag[2..].Replace('-', '_'))}.)"
                : "";
            throw new DynRdException($"{Path.GetFileName(study.File)} line {line}: {fault.Explanation}{hint}", fault);
        }
    }

    [GeneratedRegex(@"(?<=\s)--[a-z][a-z-]*")]
    private static partial Regex Flag();

    private StudyResult RunStages(SqliteConnection db, StudyLedger ledger)
    {
        void Enter(string stage)
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            ledger.Enter(stage);
            terminal.Log("stage", null, ("run", ledger.Id), ("stage", stage));
        }

        db.RegisterDynRd();
        var notes = new List<Note>();
        void Note(IReadOnlyList<Note> more)
        {
            notes.AddRange(more);
            foreach (Note note in more)
                terminal.Warn(note);
        }

        Enter("load");
        foreach (LoadStep step in study.Loads)
            Note(At(study, step.Line, new LoadStage(db, ledger, step, study.Folder, terminal).Run));
        Enter("shape");
        Note(new ShapeStage(db, ledger, study, terminal).Run());
        Enter("estimate");
        var result = new StudyResult(new EstimatesStage(db, ledger, study, terminal).Run(), notes);
        result.Findings.ToList().ForEach(SayDoubts);
        Enter("report");
        string page = new ReportStage(db, ledger, study, terminal).Run(result);
        ledger.Finish("done", null, study.FromDatabase(page));

        string latest = Path.Combine(study.Report.Directory, "latest.html");
        terminal.Log(
            "done",
            Escape.Terminal($"Run {ledger.Id} is done. The report is {latest}"),
            ("run", ledger.Id),
            ("report", latest)
        );
        return result;
    }

    private void SayDoubts(Finding finding)
    {
        AnalysisResult result = finding.Run.Result!;
        IEnumerable<Note> failed = result
            .Diagnostics.Where(check => check.Status == DiagnosticStatus.Fail)
            .Select(check => new Note(
                "failed-check",
                $"The {check.Name} check failed ({Analysis.Label(check.Method, check.Gamma)})."
            ));
        foreach (Note doubt in result.Notes.Concat(failed))
            terminal.Warn(doubt with { Message = $"{finding.Run.Name}: {doubt.Message}" });
    }

    private void RecordFailure(StudyLedger ledger, Exception fault)
    {
        try
        {
            bool interrupted = terminal.Cancellation.IsCancellationRequested;
            ledger.Finish(
                interrupted ? "interrupted" : "failed",
                interrupted ? null : Faults.Explain(fault).For(Host.Study),
                report: null
            );
        }
        catch (Exception second) when (second is DynRdException or SqliteException or OperationCanceledException)
        {
            // The first fault is the one to report.
            terminal.Warn(
                new(
                    "ledger-not-written",
                    $"The end of run {ledger.Id} could not be written to the ledger, which will show it as killed."
                )
            );
        }
    }
}
