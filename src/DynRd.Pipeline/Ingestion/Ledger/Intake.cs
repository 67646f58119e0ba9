using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>
/// The start of every load, of a table or an extract: it takes out the files that no longer count, follows those that
/// have moved, and says which are left to read.
/// </summary>
internal sealed class Intake(LoadedFiles loaded, LoadPolicy policy, Terminal terminal)
{
    private readonly LoadLedger ledger = loaded.Ledger;

    /// <summary>The files whose rows were taken out, and that are not in the load.</summary>
    public int FilesUnloaded { get; private set; }

    /// <summary>What this load found.</summary>
    public List<Note> Notes { get; } = [];

    /// <summary>What any load of the same files would find.</summary>
    public List<Note> StandingNotes { get; } = [];

    /// <summary>Gives the arrivals in the order in which to take them. A file that does not count has none.</summary>
    public List<Arrival> Admit(IReadOnlyList<DeliveredFile> files)
    {
        ledger.Respell(files);
        if (policy.Replacement is { } replacement)
        {
            files = LastOfEachContent([.. files.Order(replacement.Order)]);
            KeepOnly(files, among: ledger.Entries().FindAll(entry => replacement.Covers(entry)));
        }

        foreach ((LoadEntry original, LoadEntry copy) in Arrivals.SavedByCopies(ledger.Entries(), files))
        {
            loaded.Unload([copy]);
            ledger.Rename(original, copy.File);
        }

        if (policy.RereadsAll)
            ledger.MarkToRead(files.Select(file => file.Content.Hash));

        List<Arrival> arrivals = ledger.Classify(files, terminal);
        UnloadDisplaced(arrivals);
        if (arrivals.Exists(MayChangeRows))
            loaded.PrepareForChange();
        foreach (Arrival arrival in arrivals)
        {
            if (arrival is { Kind: ArrivalKind.Unchanged, Earlier: { } entry } && entry.File != arrival.File)
                ledger.Rename(entry, arrival.File);
        }

        return arrivals;
    }

    /// <summary>
    /// Call once the files are in. It tells of content that came again, and kept the rank that it had.
    /// </summary>
    public void NoteRepeats(List<Arrival> arrivals)
    {
        List<LoadEntry> originals = ledger.Originals();
        ILookup<bool, Arrival> copies = arrivals
            .Where(arrival => arrival.Kind == ArrivalKind.Copy)
            .ToLookup(arrival => IsOutranked(arrival, originals));
        if (copies[true].Any())
            StandingNotes.Add(DeliveryNotes.OutrankedRepeat(Names(copies[true].Select(arrival => arrival.File))));
        IEnumerable<DeliveredFile> newCopies = copies[false]
            .Where(arrival => arrival.Earlier?.File.Content != arrival.File.Content)
            .Select(arrival => arrival.File);

        // Moving a file keeps its time. One that was written later came again after its original had left, and one
        // that looks renamed may be a repeat that was given its original's time.
        bool NameWasTaken(Arrival moved) => arrivals.Exists(other => other.File.Path == moved.Earlier?.File.Path);
        ILookup<bool, DeliveredFile> moves = arrivals
            .Where(arrival => arrival.Kind == ArrivalKind.Moved && !NameWasTaken(arrival))
            .Where(arrival => IsOutranked(arrival, originals))
            .ToLookup(arrival => arrival.File.WrittenAt > arrival.Earlier?.File.WrittenAt, arrival => arrival.File);
        if (moves[true].Any())
            Notes.Add(DeliveryNotes.OutrankedReturn(Names(moves[true])));
        if (newCopies.Concat(moves[false]).ToList() is [_, ..] repeats)
            Notes.Add(DeliveryNotes.Repeat(Names(repeats)));
    }

    private static bool MayChangeRows(Arrival arrival) =>
        arrival.Kind is ArrivalKind.New or ArrivalKind.Corrected
        || (arrival.Kind is ArrivalKind.Copy && arrival.Earlier?.File != arrival.File);

    private static string Names(IEnumerable<DeliveredFile> files) =>
        ColumnNames.List([.. files.Select(file => file.Name)]);

    private List<DeliveredFile> LastOfEachContent(List<DeliveredFile> files)
    {
        List<DeliveredFile> last = [.. Enumerable.Reverse(files).DistinctBy(file => file.Content).Reverse()];
        if (last.Count < files.Count)
            StandingNotes.Add(DeliveryNotes.CountedOnce(Names(files.Except(last))));
        return last;
    }

    /// <summary>Keeps one entry for each file that need not be read again, and unloads the others.</summary>
    private void KeepOnly(IReadOnlyList<DeliveredFile> files, List<LoadEntry> among)
    {
        Dictionary<FileContent, DeliveredFile> wanted = files.ToDictionary(file => file.Content);
        bool IsUpToDate(LoadEntry entry) =>
            !entry.IsPlaceholder && wanted.GetValueOrDefault(entry.File.Content)?.Reader == entry.File.Reader;

        List<LoadEntry> kept = [.. among.Where(IsUpToDate).DistinctBy(entry => entry.File.Content)];
        List<LoadEntry> leaving = [.. among.Except(kept)];
        loaded.Unload(leaving);
        FilesUnloaded += leaving.Count(entry => !wanted.ContainsKey(entry.File.Content));
        foreach (LoadEntry entry in kept.Where(entry => entry.File != wanted[entry.File.Content]))
            ledger.Rename(entry, wanted[entry.File.Content]);
    }

    private void UnloadDisplaced(List<Arrival> arrivals)
    {
        List<LoadEntry> displaced = [.. arrivals.Select(arrival => arrival.Displaced).OfType<LoadEntry>()];
        loaded.Unload(displaced);
        FilesUnloaded += displaced.Count;
        if (displaced.Count > 0)
            Notes.Add(DeliveryNotes.Overwritten(Names(displaced.Select(entry => entry.File))));
    }

    /// <summary>Whether a content came again after files that have replaced rows of it, and still count.</summary>
    private bool IsOutranked(Arrival repeat, List<LoadEntry> originals)
    {
        LoadEntry original = originals.First(entry => entry.File.Content == repeat.File.Content);
        bool hasOwnRank = repeat.Position > original.Position;
        bool CameBetween(LoadEntry entry) =>
            entry.Position > original.Position && (!hasOwnRank || entry.Position < repeat.Position);

        return originals.Where(CameBetween).Any(loaded.Rows.HasStandingRows) && loaded.Rows.HasReplacedRows(original);
    }
}
