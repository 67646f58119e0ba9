using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Pipeline.Studies.Publishing;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>Writes a run's CSV, JSON and page: under its date, and then as latest.*.</summary>
internal sealed class ReportStage(StudyContext context)
{
    private const string Latest = "latest";
    private const string Html = "html";

    private readonly Study study = context.Study;

    public string LatestPage => PathOf(Latest, Html);

    /// <summary>Gives the path of the dated page, or of the latest where no copies are kept.</summary>
    public string Run(StudyResult result)
    {
        ReportFolder.Make(study);
        string page = new ReportPage(context).HtmlOf(result, latestPage: ReadLatest(Html));
        ReportFile[] files = [new("csv", result.Csv()), new("json", result.Json()), new(Html, page)];
        context.Terminal.Cancellation.ThrowIfCancellationRequested();

        // Whatever can fail should do so before the first of the last good report's files is replaced.
        foreach (ReportFile file in files)
            AtomicFile.RequireWritable(PathOf(Latest, file.Extension));
        string? datedName = study.Report.Keep == 0 ? null : DatedCopies.NameOf(context.Ledger);
        if (datedName is not null)
            WriteAllOrNone(datedName, files);
        foreach (ReportFile file in files.Where(file => file.Text != ReadLatest(file.Extension)))
            AtomicFile.Write(PathOf(Latest, file.Extension), file.Text);
        DatedCopies.RemoveOld(context);
        return PathOf(datedName ?? Latest, Html);
    }

    private string PathOf(string name, string extension) => Path.Combine(study.Report.Directory, $"{name}.{extension}");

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
