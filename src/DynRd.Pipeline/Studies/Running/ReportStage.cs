using System.Globalization;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>Writes a run's CSV, JSON and page: under its date, and then as latest.*.</summary>
internal sealed class ReportStage(SqliteConnection db, StudyLedger ledger, Study study, Terminal terminal)
{
    private const string Latest = "latest";
    private const string Html = "html";

    public string LatestPage => PathOf(Latest, Html);

    /// <summary>Gives the path of the dated page.</summary>
    public string Run(StudyResult result)
    {
        MakeFolder();
        string page = new ReportPage(db, ledger, study).HtmlOf(result, latestPage: ReadLatest(Html));
        ReportFile[] files = [new("csv", result.Csv()), new("json", result.Json()), new(Html, page)];
        terminal.Cancellation.ThrowIfCancellationRequested();

        // Whatever can fail should do so before the first of the last good report's files is replaced.
        foreach (ReportFile file in files)
            AtomicFile.RequireWritable(PathOf(Latest, file.Extension));
        string datedName = DatedName();
        WriteAllOrNone(datedName, files);
        foreach (ReportFile file in files.Where(file => file.Text != ReadLatest(file.Extension)))
            AtomicFile.Write(PathOf(Latest, file.Extension), file.Text);
        return PathOf(datedName, Html);
    }

    private string PathOf(string name, string extension) => Path.Combine(study.Report.Directory, $"{name}.{extension}");

    private string DatedName()
    {
        string time = ledger.StartedAt.UtcDateTime.ToString("yyyy-MM-dd'T'HHmmss'Z'", CultureInfo.InvariantCulture);
        return $"{time}-run{ledger.RunId}";
    }

    private void MakeFolder()
    {
        string folder = study.Report.Directory;
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new DynRdException($"Cannot make the folder of reports, {folder}. {Faults.Explain(fault)}", fault);
        }
    }

    private string? ReadLatest(string extension)
    {
        try
        {
            return File.ReadAllText(PathOf(Latest, extension));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void WriteAllOrNone(string name, ReportFile[] files)
    {
        var written = new List<string>();
        try
        {
            foreach (ReportFile file in files)
            {
                string path = PathOf(name, file.Extension);
                AtomicFile.Write(path, file.Text);
                written.Add(path);
            }
        }
        catch (DynRdException)
        {
            written.ForEach(File.Delete);
            throw;
        }
    }

    private sealed record ReportFile(string Extension, string Text);
}
