using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Pipeline.Studies.Loading;
using DynRd.Pipeline.Studies.Shaping;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>A study's page, which is drawn again only when something on it has changed.</summary>
internal sealed class ReportPage(StudyContext context)
{
    private const string StateName = "report";

    /// <summary>A table with more files than this has one line for them all.</summary>
    private const int MostFilesListed = 12;

    private readonly SqliteConnection db = context.Db;
    private readonly StudyLedger ledger = context.Ledger;
    private readonly Study study = context.Study;

    /// <param name="result">What the run found.</param>
    /// <param name="latestPage">The text of latest.html, if there is one.</param>
    public string HtmlOf(StudyResult result, string? latestPage)
    {
        ReportInput[] inputs = [.. LoadLedger.Names(db).SelectMany(InputsOf)];
        ReportData[] data = [.. result.Data.Select(Described)];
        string runIds = string.Join(',', result.Estimates.Select(estimate => estimate.RunId));
        string key = BuildKey.Of(
            StoredJson.Write(study.Report),
            StoredJson.Write(inputs),
            StoredJson.Write(data),
            PanelsKey(result),
            result.Json(),
            runIds
        );

        // The state is a hash of the page, so one that was edited by hand is drawn again too.
        string? drawn = context.Force ? null : ledger.Recall<string>(StateName, key);
        if (latestPage is not null && drawn == BuildKey.Of(latestPage))
            return latestPage;
        string page = Draw(result, inputs, data);
        ledger.Remember(StateName, BuildKey.Of(page), key);
        return page;
    }

    private static ReportData Described(Delivered delivered) =>
        new(
            Loader.Title(delivered.Name),
            delivered.AsOf,
            [.. delivered.Sizes.Select(size => new ReportRows(size.Table, size.Rows, size.RowsBefore))]
        );

    /// <summary>A panel's flow, and columns that only the page reads, can change while every estimate stays.</summary>
    private string PanelsKey(StudyResult result)
    {
        string? shaped = result.Panels.Count == 0 ? null : ledger.Recall<ShapeState>(ShapeState.Name)?.Fingerprint;
        return StoredJson.Write(result.Panels) + shaped;
    }

    private string Draw(StudyResult result, ReportInput[] inputs, ReportData[] data)
    {
        ReportedEstimate[] estimates = [.. result.Estimates.Select(estimate => Reported(estimate, result.Notes))];
        var content = new ReportContent(study.Report.Title, estimates)
        {
            Inputs = inputs,
            Data = data,
            IsProtected = study.Report.Protect,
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
        return new ReportedEstimate(run, PastEstimates.Read(db, run, study.Name))
        {
            Source = source,
            Panel = ReportedPanel.Read(db, estimate.Step.Table, run),
        };
    }

    // Files are often named after patients, so the page numbers them; dynrd_loads has the path of each hash.
    private IEnumerable<ReportInput> InputsOf(string table)
    {
        var files = new LoadLedger(db, table);
        string name = Loader.Title(table);
        if (files.Entries() is { Count: <= MostFilesListed } entries)
            return entries.Select((entry, index) => new ReportInput($"File {index + 1} of {name}", entry.Hash));
        return [new ReportInput($"All the files of {name}", files.Version()!)];
    }
}
