using System.Globalization;
using System.Text.RegularExpressions;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Studies.Ledger;

namespace DynRd.Pipeline.Studies.Publishing;

/// <summary>The copies of a run's report that are named like 2025-03-10T060000Z-run12.html.</summary>
internal static partial class DatedCopies
{
    public static string NameOf(StudyLedger run)
    {
        string time = run.StartedAt.UtcDateTime.ToString("yyyy-MM-dd'T'HHmmss'Z'", CultureInfo.InvariantCulture);
        return $"{time}-run{run.RunId}";
    }

    /// <summary>Removes those beyond <c>keep</c>, oldest first. Another study's, and any other file, stay.</summary>
    public static void RemoveOld(StudyContext context)
    {
        if (context.Study.Report.Keep is not { } keep)
            return;
        static string Name(string path) => Path.GetFileNameWithoutExtension(path);

        HashSet<string> ofOthers = [.. context.Ledger.ReportsOfOthers().Select(Name)];
        try
        {
            // This run's copy stays even if the clock has been set back.
            IEnumerable<IGrouping<string, string>> newestFirst = Folder
                .Files(context.Study.Report.Directory)
                .Where(path => FileName().IsMatch(Path.GetFileName(path)) && !ofOthers.Contains(Name(path)))
                .GroupBy(Name)
                .OrderByDescending(copy => copy.Key == NameOf(context.Ledger))
                .ThenByDescending(copy => copy.Key, NameOrder.Comparer);
            foreach (string path in newestFirst.Skip(keep).SelectMany(copy => copy))
                File.Delete(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            context.Terminal.Warn(StudyNotes.CopiesNotRemoved(Faults.Explain(fault)));
        }
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\dT\d{6}Z-run\d+\.(html|json|csv)$")]
    private static partial Regex FileName();
}
