using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>
/// Takes out or reorders a ledger's files together with their rows. Use it inside the caller's transaction.
/// </summary>
internal sealed class LoadedFiles(SqliteConnection db, LoadLedger ledger, IFileRows rows)
{
    public LoadLedger Ledger => ledger;

    public IFileRows Rows => rows;

    /// <summary>Leaves things as if these had never been loaded, so a copy that stays now supplies the rows.</summary>
    public void Unload(IReadOnlyCollection<LoadEntry> leaving)
    {
        if (leaving.Count == 0)
            return;
        HashSet<long> leavingIds = [.. leaving.Select(entry => entry.Id)];
        List<LoadEntry> before = ledger.Entries();
        var moves = new Dictionary<LoadEntry, long?>();
        foreach (LoadEntry entry in before.Where(entry => leavingIds.Contains(entry.Id)))
            moves[entry] = null;

        // The original takes the name and the rank of its first copy that stays, and the copy's entry goes instead.
        var heirs = new Dictionary<LoadEntry, LoadEntry>();
        foreach (IGrouping<FileContent, LoadEntry> alike in before.GroupBy(entry => entry.File.Content))
        {
            LoadEntry original = alike.First();
            LoadEntry? copy = alike.FirstOrDefault(entry => !leavingIds.Contains(entry.Id));
            if (copy is null || copy == original || original.IsPlaceholder)
                continue;
            heirs[original] = copy;
            moves[original] = copy.Position;
            moves[copy] = null;
        }

        foreach (LoadEntry entry in moves.Keys.Except(heirs.Keys))
            ledger.Forget(entry);
        foreach ((LoadEntry original, LoadEntry copy) in heirs)
            ledger.Rename(original, copy.File);
        ledger.Rerank(heirs.ToDictionary(heir => heir.Key, heir => heir.Value.Position));
        Rearrange(moves, before);
    }

    /// <summary>Ranks the files in this order. A content keeps the rank of the entry that supplies its rows.</summary>
    public void Reorder(IEnumerable<LoadEntry> inOrder)
    {
        List<LoadEntry> before = ledger.Entries();
        ILookup<FileContent, LoadEntry> byContent = before.ToLookup(entry => entry.File.Content);
        bool IsOriginal(LoadEntry entry) => byContent[entry.File.Content].First() == entry;

        // Copies must stay behind their originals.
        List<LoadEntry> originals = [.. inOrder.Where(IsOriginal)];
        if (originals.SequenceEqual(before.Where(IsOriginal)))
            return;
        Dictionary<LoadEntry, long> positions = originals
            .Concat(before.Except(originals))
            .Zip(before.Select(entry => entry.Position))
            .Where(move => move.First.Position != move.Second)
            .ToDictionary();
        ledger.Rerank(positions);
        Rearrange(positions.ToDictionary(move => move.Key, long? (move) => move.Value), before);
    }

    /// <summary>Call before any row changes.</summary>
    public void PrepareForChange() => StepObjects.DropFrom(db, rows.Tables);

    private void Rearrange(Dictionary<LoadEntry, long?> moves, List<LoadEntry> before)
    {
        PrepareForChange();
        rows.Rearrange(moves, before, after: ledger.Entries());
    }
}
