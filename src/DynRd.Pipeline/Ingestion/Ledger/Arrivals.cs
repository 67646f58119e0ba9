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
internal sealed record Arrival(ArrivalKind Kind, DeliveredFile File, long Position, LoadEntry? Earlier)
{
    /// <summary>The entry at its path, if no file takes that over. Its content has been overwritten.</summary>
    public LoadEntry? Displaced { get; init; }
}

/// <summary>
/// Classifies the files of a load, for tables, extracts and kept files alike. A content keeps its rank for as long as
/// it has a name. This reads and changes nothing.
/// </summary>
internal static class Arrivals
{
    /// <summary>
    /// The entries whose files are overwritten while a copy of their content is not, each with that copy. Copying a
    /// file and then overwriting it is a move, so before classifying, each must take its copy's place. One
    /// whose content also arrives under a new name has simply moved there.
    /// </summary>
    public static List<(LoadEntry Original, LoadEntry Copy)> SavedByCopies(
        IReadOnlyList<LoadEntry> ledger,
        IReadOnlyList<DeliveredFile> files
    )
    {
        Dictionary<DeliveredFile, LoadEntry> atPath = MatchByPath(ledger, files);
        HashSet<FileContent> renamed =
        [
            .. files.Where(file => file.Path is not null && !atPath.ContainsKey(file)).Select(file => file.Content),
        ];
        Dictionary<LoadEntry, bool> isIntact = atPath.ToDictionary(
            own => own.Value,
            own => own.Key.Content.Itself() == own.Value.File.Content.Itself()
        );

        // A placeholder holds no rows, so it saves none unless its file is in the load.
        bool Saves(LoadEntry entry) => isIntact.GetValueOrDefault(entry, defaultValue: !entry.IsPlaceholder);

        var saved = new List<(LoadEntry, LoadEntry)>();
        foreach (IGrouping<FileContent, LoadEntry> alike in ledger.GroupBy(entry => entry.File.Content))
        {
            LoadEntry original = alike.First();
            if (alike.FirstOrDefault(Saves) is { } copy && copy != original && !renamed.Contains(alike.Key))
                saved.Add((original, copy));
        }

        return saved;
    }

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
        Dictionary<DeliveredFile, LoadEntry> atPath = MatchByPath(ledger, files);
        Dictionary<LoadEntry, DeliveredFile> successors = atPath
            .Where(own => own.Key.Content.Itself() == own.Value.File.Content.Itself())
            .ToDictionary(own => own.Value, own => own.Key);
        FollowMoves(ledger, files, successors, hasLeft);
        AddCorrections(ledger, atPath, successors);
        IEnumerable<LoadEntry> displaced = atPath.Values.Except(successors.Keys);
        Dictionary<FileContent, long> originals = FirstPositions(ledger.Except(displaced), successors);
        Dictionary<DeliveredFile, LoadEntry> entries = successors.ToDictionary(pair => pair.Value, pair => pair.Key);

        long nextPosition = ledger.Count == 0 ? 0 : ledger[^1].Position + 1;
        Arrival Arrive(DeliveredFile file)
        {
            if (entries.TryGetValue(file, out LoadEntry? entry))
            {
                bool isCopy = originals[file.Content] < entry.Position;
                return new Arrival(isCopy ? ArrivalKind.Copy : Compare(file, entry), file, entry.Position, entry);
            }

            bool isNew = originals.TryAdd(file.Content, nextPosition);
            if (!isNew && file.Path is null)
                return new Arrival(ArrivalKind.Copy, file, originals[file.Content], Earlier: null);
            long position = nextPosition;
            nextPosition++;
            return new Arrival(isNew ? ArrivalKind.New : ArrivalKind.Copy, file, position, Earlier: null);
        }

        LoadEntry? DisplacedBy(DeliveredFile file) =>
            atPath.TryGetValue(file, out LoadEntry? own) && !successors.ContainsKey(own) ? own : null;

        return [.. files.Select(file => Arrive(file) with { Displaced = DisplacedBy(file) })];
    }

    private static ArrivalKind Compare(DeliveredFile file, LoadEntry entry)
    {
        if (entry.IsPlaceholder || file.Content != entry.File.Content || file.Reader != entry.File.Reader)
            return ArrivalKind.Corrected;
        return file.Path == entry.File.Path ? ArrivalKind.Unchanged : ArrivalKind.Moved;
    }

    /// <summary>For each file, the entry at its path.</summary>
    private static Dictionary<DeliveredFile, LoadEntry> MatchByPath(
        IReadOnlyList<LoadEntry> ledger,
        IReadOnlyList<DeliveredFile> files
    )
    {
        ILookup<string?, LoadEntry> byPath = ledger.ToLookup(entry => entry.File.Path);
        var entries = new Dictionary<DeliveredFile, LoadEntry>();
        foreach (DeliveredFile file in files.Where(file => file.Path is not null))
        {
            if (byPath[file.Path].FirstOrDefault(entry => IsSameSheet(file, entry.File)) is { } own)
                entries[file] = own;
        }

        return entries;
    }

    // The same options choose the same sheet, even if it has been renamed.
    private static bool IsSameSheet(DeliveredFile file, DeliveredFile earlier) =>
        file.Content.Sheet == earlier.Content.Sheet || file.Reader.Options == earlier.Reader.Options;

    /// <summary>Gives each file that has no entry yet the one whose content has moved to it.</summary>
    private static void FollowMoves(
        IReadOnlyList<LoadEntry> ledger,
        IReadOnlyList<DeliveredFile> files,
        Dictionary<LoadEntry, DeliveredFile> successors,
        Func<LoadEntry, bool> hasLeft
    )
    {
        ILookup<FileContent, LoadEntry> byContent = ledger.ToLookup(entry => entry.File.Content.Itself());
        foreach (DeliveredFile file in files.Where(file => file.Path is not null).Except(successors.Values).ToList())
        {
            IEnumerable<LoadEntry> free = byContent[file.Content.Itself()]
                .Where(entry => !successors.ContainsKey(entry));
            if (free.FirstOrDefault(hasLeft) is { } left)
                successors[left] = file;
        }
    }

    /// <summary>Gives each file that still has no entry the one at its path, unless that has gone to another.</summary>
    private static void AddCorrections(
        IReadOnlyList<LoadEntry> ledger,
        Dictionary<DeliveredFile, LoadEntry> atPath,
        Dictionary<LoadEntry, DeliveredFile> successors
    )
    {
        HashSet<DeliveredFile> placed = [.. successors.Values];
        Dictionary<FileContent, long> held = FirstPositions(ledger, successors: []);
        foreach ((DeliveredFile file, LoadEntry own) in atPath.Where(own => !placed.Contains(own.Key)))
        {
            // A copy never ranks before its original, which would take the rank of the content with it.
            bool copiesLaterFile = held.TryGetValue(file.Content, out long position) && position > own.Position;
            if (!copiesLaterFile)
                successors.TryAdd(own, file);
        }
    }

    /// <summary>For each content, the first entry that will be able to supply its rows.</summary>
    private static Dictionary<FileContent, long> FirstPositions(
        IEnumerable<LoadEntry> ledger,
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
