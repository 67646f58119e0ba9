using System.Globalization;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>Writes a run's page, JSON and CSV: under its date, and then as latest.*.</summary>
internal sealed class ReportStage(SqliteConnection db, StudyLedger ledger, Study study, Terminal terminal)
{
    private const string Step = "report";
    private const int FilesToList = 12;

    /// <summary>Gives the path of the dated page.</summary>
    public string Run(StudyResult result)
    {
        try
        {
            Directory.CreateDirectory(study.Report.Directory);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new DynRdException(
                $"Cannot make the folder of reports, {study.Report.Directory}. {Faults.Explain(fault)}",
                fault
            );
        }

        (string Ending, string Text)[] files = [("csv", result.Csv()), ("json", result.Json()), ("html", Page(result))];
        terminal.Cancellation.ThrowIfCancellationRequested();

        // Whatever can fail should do so before the first of the last good report's files is replaced.
        string dated = string.Create(
            CultureInfo.InvariantCulture,
            $"{ledger.StartedAt.UtcDateTime:yyyy-MM-dd'T'HHmmss}Z-run{ledger.Id}"
        );
        Array.ForEach(files, file => AtomicFile.RequireWritable(PathOf("latest", file.Ending)));
        WriteCopies(dated, files);
        foreach ((string ending, string text) in files.Where(file => file.Text != Latest(file.Ending)))
            AtomicFile.Write(PathOf("latest", ending), text);
        return PathOf(dated, "html");
    }

    private string PathOf(string name, string ending) => Path.Combine(study.Report.Directory, $"{name}.{ending}");

    private string? Latest(string ending)
    {
        try
        {
            return File.ReadAllText(PathOf("latest", ending));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void WriteCopies(string name, (string Ending, string Text)[] files)
    {
        var written = new List<string>();
        try
        {
            foreach ((string ending, string text) in files)
            {
                AtomicFile.Write(PathOf(name, ending), text);
                written.Add(PathOf(name, ending));
            }
        }
        catch (DynRdException)
        {
            written.ForEach(File.Delete);
            throw;
        }
    }

    private string Page(StudyResult result)
    {
        List<string> tables = Connection
            .Of(db)
            .List("SELECT DISTINCT table_name FROM dynrd_loads ORDER BY 1", row => row[0].Text);
        ReportInput[] inputs = [.. tables.SelectMany(Inputs)];
        string runs = string.Join(',', result.Findings.Select(finding => finding.RunId));
        string key = StoredJson.Key(StoredJson.Write(study.Report), StoredJson.Write(inputs), result.Json(), runs);
        if (Latest("html") is { } standing && ledger.Recall<string>(Step, key) == StoredJson.Key(standing))
            return standing;

        // A query's text may name patients, so the page never holds it.
        IEnumerable<ReportedEstimate> estimates = result.Findings.Zip(study.Estimates, (finding, step) =>
            new ReportedEstimate(
                finding.Run with
                {
                    Result = finding.Run.Result! with { Notes = [.. result.Notes, .. finding.Run.Result!.Notes] },
                },
                PastEstimates.Read(db, finding.Run)
            )
            {
                Source = $"{step.Table ?? "a query"} in {Path.GetFileName(study.Database)}",
            }
        );
        string page = EstimateReport.Html(
            new(study.Report.Title, [.. estimates]) { Inputs = inputs, SmallestCount = study.Report.SmallestCount }
        );
        ledger.Remember(Step, StoredJson.Key(page), key);
        return page;
    }

    // Files are often named after patients, so the page numbers them; dynrd_loads has the path of each hash.
    private IEnumerable<ReportInput> Inputs(string table)
    {
        var files = new LoadLedger(db, table);
        string name = table == HealthTables.Ledger ? "the health extract" : table;
        return files.Entries() is { Count: <= FilesToList } entries
            ? entries.Select((entry, i) => new ReportInput($"File {i + 1} of {name}", entry.Hash))
            : [new($"All the files of {name}", files.Version()!)];
    }
}
