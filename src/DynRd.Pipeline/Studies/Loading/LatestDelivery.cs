using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Studies.Loading;

/// <summary>The one file or folder that counts under <c>mode = "latest"</c>.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Doubt">The note that another was written later, if one was.</param>
internal sealed record LatestDelivery(string Path, Note? Doubt)
{
    /// <summary>Files that are copied together get their times in any order.</summary>
    private static readonly TimeSpan Together = TimeSpan.FromSeconds(1);

    /// <summary>Null if there is none.</summary>
    /// <exception cref="DynRdException">The last file is only one table of an extract.</exception>
    public static LatestDelivery? Find(LoadStep step, Study study, Terminal terminal)
    {
        bool IsPartOfExtract(string path)
        {
            var found = new FoundFile(path, WasNamed: false);
            using InputFile? file = found.MayBeOpened && Disk.HasContent(path) ? InputFile.Open(path, terminal) : null;
            return file is not null && found.Recognise(file, step.Request.Options) is not null;
        }

        string? inbox = OnlyFolder(step, study.Folder);
        List<string> deliveries = inbox is null ? Matches(step, study.Folder) : [.. Entries(inbox)];
        List<string> files = deliveries.FindAll(File.Exists);
        if (step.Request.Table is null)
        {
            // An export that is damaged is not recognised, but must not be passed over.
            IEnumerable<IGrouping<string, string>> series = files.GroupBy(NameOrder.Series);
            string[] parts = [.. series.Where(alike => alike.Any(IsPartOfExtract)).Select(alike => alike.Key)];
            if (parts.Length > 0 || step.Request.As is not null || inbox is not null)
                files.RemoveAll(file => !parts.Contains(NameOrder.Series(file)));
            if (parts.Length > 1 && inbox is not null && parts.Length == files.Count)
                return new LatestDelivery(inbox, Doubt: null);
            if (parts.Length > 1)
                throw SeveralParts(parts);
        }
        else if (inbox is not null)
        {
            files.RemoveAll(file => !FileFormats.HasKnownExtension(file));
        }

        // Beside an inbox's files, a folder is likelier to be its archive than a delivery.
        bool takesFolders = inbox is null || files.Count == 0;
        deliveries.RemoveAll(path => Directory.Exists(path) ? !takesFolders : !files.Contains(path));
        return deliveries is [.., string last] ? new LatestDelivery(last, WrittenLater(last, deliveries)) : null;
    }

    /// <summary>A folder that is named alone holds the deliveries, and is not itself one of them.</summary>
    private static string? OnlyFolder(LoadStep step, string folder) =>
        step.Request.Paths is [string path] && !Wildcards.AreIn(path)
            ? Wildcards.Match(path, folder).FirstOrDefault(Directory.Exists)
            : null;

    private static IEnumerable<string> Entries(string inbox) =>
        Folder
            .Files(inbox)
            .Concat(Folder.Subfolders(inbox))
            .Where(path => !Folder.IsUnfinished(path))
            .Order(NameOrder.Comparer);

    /// <summary>In the order of their names, which start where their pattern's wildcards do.</summary>
    private static List<string> Matches(LoadStep step, string folder)
    {
        var matches =
            from pattern in step.Request.Paths
            from path in Wildcards.MatchFilesAndFolders(pattern, folder)
            select (Path: path, Name: System.IO.Path.GetRelativePath(Wildcards.Start(pattern, folder), path));
        return [.. matches.OrderBy(match => match.Name, NameOrder.Comparer).Select(match => match.Path)];
    }

    private static Note? WrittenLater(string last, List<string> deliveries)
    {
        static DateTime Written(string path)
        {
            IEnumerable<string> files = Directory.Exists(path) ? Folder.FilesUnder(path) : [path];
            return files.Select(file => Disk.FileAt(file)?.LastWriteTimeUtc).Max().GetValueOrDefault();
        }

        string newest = deliveries.MaxBy(Written) ?? last;
        return Written(newest) - Written(last) > Together ? DeliveryNotes.NotNewest(last, newest) : null;
    }

    private static DynRdException SeveralParts(string[] series) =>
        new(
            $"{Option("mode", "latest")} takes one file or folder, and these look like parts of one extract: "
                + $"{series[0]} and {series[1]}, with # for a number. Put each delivery in a folder of its own and "
                + $"name those, as in \"inbox/*\", or use {Option("mode", "mirror")}."
        );
}
