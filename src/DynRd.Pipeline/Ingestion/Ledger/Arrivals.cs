namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>What a file is to the ledger that it arrives at.</summary>
internal enum ArrivalKind
{
    /// <summary>It has no entry, and its content is in no other file. It ranks after all those before it.</summary>
    New,

    /// <summary>Its entry already says the same.</summary>
    Unchanged,

    /// <summary>Its entry is of other content, or was read in another way. It is read, and keeps its rank.</summary>
    Corrected,

    /// <summary>Its content has left the path of its entry. It keeps its rank and its rows.</summary>
    Moved,

    /// <summary>A file of earlier rank has the same content, and supplies the rows.</summary>
    Copy,
}

/// <summary>One file of a load, classified.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="File">The file as it is now.</param>
/// <param name="Position">Its rank. A piped copy gets no entry, and has its original's.</param>
/// <param name="Earlier">The entry that it takes over, if there is one.</param>
internal sealed record Arrival(ArrivalKind Kind, DeliveredFile File, long Position, LoadEntry? Earlier);

/// <summary>
/// Classifies the files of a load, for tables, extracts and kept files alike. It reads and changes nothing.
/// </summary>
internal static class Arrivals
{
    /// <summary>Gives one arrival for each file, in the same order.</summary>
    /// <param name="ledger">The entries so far, in order of position.</param>
    /// <param name="files">The files of the load. No two have the same path.</param>
    /// <param name="hasLeft">Whether an entry's content is no longer at its path.</param>
    public static List<Arrival> Classify(
        IReadOnlyList<LoadEntry> ledger,
        IReadOnlyList<DeliveredFile> files,
        Func<LoadEntry, bool> hasLeft
    )
    {
        Dictionary<LoadEntry, DeliveredFile> successors = MatchByPath(ledger, files);
        FollowMoves(ledger, files, successors, hasLeft);
        Dictionary<FileContent, long> originals = FirstPositions(ledger, successors);
        Dictionary<DeliveredFile, LoadEntry> entries = successors.ToDictionary(pair => pair.Value, pair => pair.Key);

        long nextPosition = ledger.Count == 0 ? 0 : ledger[^1].Position + 1;
        var arrivals = new List<Arrival>();
        foreach (DeliveredFile file in files)
        {
            if (entries.TryGetValue(file, out LoadEntry? entry))
            {
                bool isCopy = originals[file.Content] < entry.Position;
                arrivals.Add(
                    new Arrival(isCopy ? ArrivalKind.Copy : Compare(file, entry), file, entry.Position, entry)
                );
            }
            else if (originals.TryAdd(file.Content, nextPosition))
            {
                arrivals.Add(new Arrival(ArrivalKind.New, file, nextPosition, Earlier: null));
                nextPosition++;
            }
            else if (file.Path is null)
            {
                arrivals.Add(new Arrival(ArrivalKind.Copy, file, originals[file.Content], Earlier: null));
            }
            else
            {
                arrivals.Add(new Arrival(ArrivalKind.Copy, file, nextPosition, Earlier: null));
                nextPosition++;
            }
        }

        return arrivals;
    }

    private static ArrivalKind Compare(DeliveredFile file, LoadEntry entry)
    {
        if (entry.IsPlaceholder || file.Content != entry.File.Content || file.Reader != entry.File.Reader)
            return ArrivalKind.Corrected;
        return file.Path == entry.File.Path ? ArrivalKind.Unchanged : ArrivalKind.Moved;
    }

    /// <summary>For each entry, the file that now lies at its path.</summary>
    private static Dictionary<LoadEntry, DeliveredFile> MatchByPath(
        IReadOnlyList<LoadEntry> ledger,
        IReadOnlyList<DeliveredFile> files
    )
    {
        ILookup<string?, LoadEntry> byPath = ledger.ToLookup(entry => entry.File.Path);
        var successors = new Dictionary<LoadEntry, DeliveredFile>();
        foreach (DeliveredFile file in files.Where(file => file.Path is not null))
        {
            if (byPath[file.Path].FirstOrDefault(entry => IsSameSheet(file, entry.File)) is { } own)
                successors[own] = file;
        }

        return successors;
    }

    // The same options choose the same sheet, even if it has been renamed.
    private static bool IsSameSheet(DeliveredFile file, DeliveredFile earlier) =>
        file.Content.Sheet == earlier.Content.Sheet || file.Reader.Options == earlier.Reader.Options;

    /// <summary>
    /// Gives a file without an entry the one whose content has moved to it. A file that lies at the old path is then
    /// no correction of that content. It is left without an entry, and may have moved there itself.
    /// </summary>
    private static void FollowMoves(
        IReadOnlyList<LoadEntry> ledger,
        IReadOnlyList<DeliveredFile> files,
        Dictionary<LoadEntry, DeliveredFile> successors,
        Func<LoadEntry, bool> hasLeft
    )
    {
        ILookup<FileContent, LoadEntry> byContent = ledger.ToLookup(entry => entry.File.Content);
        var withoutEntry = new Queue<DeliveredFile>(
            files.Where(file => file.Path is not null).Except(successors.Values)
        );
        var followed = new HashSet<LoadEntry>();
        while (withoutEntry.TryDequeue(out DeliveredFile? file))
        {
            LoadEntry? left = byContent[file.Content].FirstOrDefault(each => !followed.Contains(each) && hasLeft(each));
            if (left is null)
                continue;
            if (successors.TryGetValue(left, out DeliveredFile? atOldPath))
                withoutEntry.Enqueue(atOldPath);
            successors[left] = file;
            followed.Add(left);
        }
    }

    /// <summary>For each content, the first entry that will be able to supply its rows.</summary>
    private static Dictionary<FileContent, long> FirstPositions(
        IReadOnlyList<LoadEntry> ledger,
        Dictionary<LoadEntry, DeliveredFile> successors
    )
    {
        var positions = new Dictionary<FileContent, long>();
        foreach (LoadEntry entry in ledger)
        {
            if (successors.TryGetValue(entry, out DeliveredFile? file))
                positions.TryAdd(file.Content, entry.Position);
            else if (!entry.IsPlaceholder)
                positions.TryAdd(entry.File.Content, entry.Position);
        }

        return positions;
    }
}
