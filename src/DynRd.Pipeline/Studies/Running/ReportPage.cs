using Dapper;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>A study's page, which is drawn again only when something on it has changed.</summary>
internal sealed class ReportPage(SqliteConnection db, StudyLedger ledger, Study study)
{
    private const string StateName = "report";

    /// <summary>A table with more files than this has one line for them all.</summary>
    private const int MostFilesListed = 12;

    /// <param name="result">What the run found.</param>
    /// <param name="latestPage">The text of latest.html, if there is one.</param>
    public string HtmlOf(StudyResult result, string? latestPage)
    {
        IEnumerable<string> tables = db.Query<string>(
            "SELECT DISTINCT table_name FROM dynrd_loads ORDER BY table_name"
        );
        ReportInput[] inputs = [.. tables.SelectMany(InputsOf)];
        string runIds = string.Join(',', result.Estimates.Select(estimate => estimate.RunId));
        string key = BuildKey.Of(StoredJson.Write(study.Report), StoredJson.Write(inputs), result.Json(), runIds);

        // The state is a hash of the page, so one that was edited by hand is drawn again too.
        if (latestPage is not null && ledger.Recall<string>(StateName, key) == BuildKey.Of(latestPage))
            return latestPage;
        string page = Draw(result, inputs);
        ledger.Remember(StateName, BuildKey.Of(page), key);
        return page;
    }

    private string Draw(StudyResult result, ReportInput[] inputs)
    {
        ReportedEstimate[] estimates = [.. result.Estimates.Select(estimate => Reported(estimate, result.Notes))];
        var content = new ReportContent(study.Report.Title, estimates)
        {
            Inputs = inputs,
            SmallestCount = study.Report.SmallestCount,
        };
        return EstimateReport.Html(content);
    }

    private ReportedEstimate Reported(StudyEstimate estimate, IReadOnlyList<Note> studyNotes)
    {
        AnalysisResult withAllNotes = estimate.Result with { Notes = [.. studyNotes, .. estimate.Result.Notes] };
        EstimateRun run = estimate.Run with { Result = withAllNotes };

        // A query's text may name patients, so the page never holds it.
        string source = $"{estimate.Step.Table ?? "a query"} in {Path.GetFileName(study.Database)}";
        return new ReportedEstimate(run, PastEstimates.Read(db, run)) { Source = source };
    }

    // Files are often named after patients, so the page numbers them; dynrd_loads has the path of each hash.
    private IEnumerable<ReportInput> InputsOf(string table)
    {
        var files = new LoadLedger(db, table);
        string name = table == HealthTables.LedgerName ? "the health extract" : table;
        if (files.Entries() is { Count: <= MostFilesListed } entries)
            return entries.Select((entry, index) => new ReportInput($"File {index + 1} of {name}", entry.Hash));
        return [new ReportInput($"All the files of {name}", files.Version()!)];
    }
}
