using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Studies.Loading;

/// <summary>The one file or folder that counts under <c>mode = "latest"</c>.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Dictionaries">The files and folders of dictionaries that serve every delivery.</param>
/// <param name="Doubts">The notes on why another may have been meant.</param>
internal sealed record LatestDelivery(string Path, IReadOnlyList<string> Dictionaries, IReadOnlyList<Note> Doubts)
{
    /// <summary>As in 250131. A name with fewer may number a part.</summary>
    private const int DigitsOfDate = 6;

    /// <summary>Files that are copied together get their times in any order.</summary>
    private static readonly TimeSpan Together = TimeSpan.FromSeconds(1);

    /// <summary>Null if there is none.</summary>
    /// <exception cref="DynRdException">The last file is only one part of a delivery.</exception>
    public static LatestDelivery? Find(LoadStep step, StudyContext context)
    {
        var search = new DeliverySearch(step, context);
        List<Candidate> candidates = search.Deliveries();
        List<Candidate> filled = candidates.FindAll(candidate => FilesOf(candidate.Path).Any());
        if (filled is not [.., Candidate last])
            return null;

        var doubts = new List<Note>(Companions(last, filled));
        if (candidates[^1] != last)
            doubts.Add(DeliveryNotes.EmptyDelivery(candidates[^1].Path, last.Path));
        string newest = filled.Concat(search.PassedOver).Select(candidate => candidate.Path).MaxBy(Written)
            ?? last.Path;
        if (Written(newest) - Written(last.Path) > Together)
            doubts.Add(DeliveryNotes.NotNewest(last.Path, newest));
        return new LatestDelivery(last.Path, search.Dictionaries, doubts);
    }

    public static DynRdException SeveralParts(string one, string other) =>
        new(
            $"{Option("mode", "latest")} takes one file or folder, and these look like parts of one delivery: "
                + $"{one} and {other}. Put each delivery in a folder of its own and name those, as in \"inbox/*\", "
                + $"give each series its own [[load]], or use {Option("mode", "mirror")}."
        );

    /// <summary>The doubt that the last file leaves others of its delivery behind.</summary>
    private static IEnumerable<Note> Companions(Candidate last, List<Candidate> candidates)
    {
        List<Candidate> others = candidates.FindAll(other => other.Path != last.Path);
        if (others.Find(other => other.Name == last.Name) is { } namesake)
            throw SeveralParts(namesake.Path, last.Path);

        // A pattern such as inbox/*/*.csv matches the files within each delivery.
        string? folder = System.IO.Path.GetDirectoryName(last.Name);
        if (string.IsNullOrEmpty(folder))
            return [];
        List<Candidate> beside = others.FindAll(other => System.IO.Path.GetDirectoryName(other.Name) == folder);
        if (beside.Find(other => NameOrder.Series(other.Name) != NameOrder.Series(last.Name)) is { } part)
            throw SeveralParts(part.Path, last.Path);
        bool isDated = System.IO.Path.GetFileName(last.Name).Count(char.IsAsciiDigit) >= DigitsOfDate;
        return isDated || beside.Count == 0 ? [] : [DeliveryNotes.OnlyLastOfFolder(last.Path)];
    }

    private static IEnumerable<string> FilesOf(string path) =>
        Directory.Exists(path) ? Folder.FilesUnder(path).Where(file => !Folder.IsUnfinished(file)) : [path];

    private static DateTime Written(string path) =>
        FilesOf(path).Select(file => Disk.FileAt(file)?.LastWriteTimeUtc).Max().GetValueOrDefault();
}
