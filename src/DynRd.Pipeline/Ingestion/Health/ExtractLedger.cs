using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>
/// Records an extract's files in the ledger, and keeps the tables in step with it. The rows of identical files belong
/// to the first of them, and pass to the next if that one is corrected.
/// </summary>
internal sealed class ExtractLedger
{
    private readonly SqliteConnection db;
    private readonly LoadLedger ledger;
    private readonly Extract extract;
    private readonly ILookup<string, LoadEntry> earlierByHash;
    private readonly Dictionary<RowSet, LoadEntry> earlierOwners;
    private readonly List<string> changed = [];
    private readonly List<string> readAgain = [];
    private readonly List<string> leftToEarlierReader = [];

    public ExtractLedger(SqliteConnection db, LoadLedger ledger, Extract extract)
    {
        this.db = db;
        this.ledger = ledger;
        this.extract = extract;
        List<LoadEntry> earlier = ledger.Entries();
        earlierByHash = earlier.ToLookup(entry => entry.Hash);
        earlierOwners = Owners(earlier);
    }

    /// <summary>Whether any file had been loaded before with other content, or in another way.</summary>
    public bool HasCorrections => changed.Count + readAgain.Count > 0;

    /// <summary>Records the files, takes out the rows of their former contents, and gives those to be read.</summary>
    public List<(ExtractFile File, LoadEntry Entry)> Admit(
        List<Arrival> arrivals,
        Dictionary<DeliveredFile, ExtractFile> files
    )
    {
        var fresh = new List<(ExtractFile File, DeliveredFile Delivered)>();
        foreach (Arrival arrival in arrivals)
        {
            ExtractFile file = files[arrival.File];
            Record(file, arrival);
            if (!earlierOwners.ContainsKey(RowSet.Of(arrival.File)))
                fresh.Add((file, arrival.File));
        }

        fresh = [.. fresh.DistinctBy(each => RowSet.Of(each.Delivered))];
        ApplyToAbsentCopies(fresh, arrivals);
        RecordEmptiedFiles();

        Dictionary<RowSet, LoadEntry> owners = Owners(ledger.Entries());
        HandRowsTo(owners);
        return fresh.ConvertAll(each => (each.File, owners[RowSet.Of(each.Delivered)]));
    }

    public IEnumerable<Note> Notes()
    {
        if (changed.Count > 0)
            yield return ExtractNotes.ChangedFiles(ColumnNames.List(changed));
        if (readAgain.Count > 0)
            yield return ExtractNotes.ReadAgain(ColumnNames.List(readAgain));
        if (leftToEarlierReader.Count > 0)
            yield return ExtractNotes.EarlierReader(ColumnNames.List(leftToEarlierReader));
    }

    private static Dictionary<RowSet, LoadEntry> Owners(List<LoadEntry> entries) =>
        entries.DistinctBy(RowSet.Of).ToDictionary(RowSet.Of);

    private void Record(ExtractFile file, Arrival arrival)
    {
        if (arrival.File.Reader.Version < file.Format.ReaderVersion)
            leftToEarlierReader.Add(file.Input.Name);
        if (arrival is { Kind: ArrivalKind.Unchanged } or { Kind: ArrivalKind.Copy, File.Path: null })
            return;
        if (arrival.Earlier?.File == arrival.File)
            return;

        if (arrival.Earlier is { } earlier && RowSet.Of(earlier) != RowSet.Of(arrival.File))
            Retire(earlier, arrival.File, file.Input.Name);
        long rows = earlierOwners.GetValueOrDefault(RowSet.Of(arrival.File))?.Rows ?? 0;
        ledger.Save(ledger.EntryFor(arrival) with { Format = file.Format.Name, Rows = rows });
    }

    /// <summary>When a content is read in a new way, that holds for its copies outside this load too.</summary>
    private void ApplyToAbsentCopies(List<(ExtractFile File, DeliveredFile Delivered)> fresh, List<Arrival> arrivals)
    {
        HashSet<long> replaced = [.. arrivals.Select(arrival => arrival.Earlier?.Id).OfType<long>()];
        foreach ((ExtractFile file, DeliveredFile delivered) in fresh)
        {
            foreach (LoadEntry copy in earlierByHash[delivered.Content.Hash])
            {
                if (copy.File.Content != delivered.Content || replaced.Contains(copy.Id))
                    continue;
                Retire(copy, delivered, copy.File.Path ?? file.Input.Name);
                ledger.Save(
                    copy with
                    {
                        File = copy.File with { Reader = delivered.Reader },
                        Format = file.Format.Name,
                    }
                );
            }
        }
    }

    /// <summary>A file that was part of this extract may have been emptied, so that it is recognised no more.</summary>
    private void RecordEmptiedFiles()
    {
        HashSet<string?> formats = [.. extract.Formats.Select(format => format.Name)];
        ILookup<string?, LoadEntry> byPath = ledger
            .Entries()
            .Where(entry => entry.File.Path is not null && formats.Contains(entry.Format))
            .ToLookup(entry => entry.File.Path);
        foreach (InputFile unused in extract.Unused)
        {
            if (byPath[ledger.PathOf(unused)].FirstOrDefault() is not { } entry || entry.Hash == unused.Hash)
                continue;
            var unread = new ReaderSettings(Options: "", Version: null);
            DeliveredFile emptied = ledger.Describe(unused, new FileContent(unused.Hash), unread);
            Retire(entry, emptied, unused.Name);
            ledger.Save(entry with { File = emptied, Rows = 0 });
        }
    }

    private void Retire(LoadEntry entry, DeliveredFile successor, string name)
    {
        ledger.ForgetRejects(entry);
        if (successor.HasOnlyNewerReaderThan(entry.File))
            readAgain.Add(name);
        else if (!successor.IsOnlyReadAgain(entry.File))
            changed.Add(name);
    }

    /// <summary>Gives each set of rows to its present owner, and deletes those that have none.</summary>
    private void HandRowsTo(Dictionary<RowSet, LoadEntry> owners)
    {
        Dictionary<long, long?> moves = earlierOwners
            .Select(owner => (From: owner.Value.Position, To: owners.GetValueOrDefault(owner.Key)?.Position))
            .Where(move => move.From != move.To)
            .ToDictionary();
        ExtractRows.ChangeSources(db, moves);
    }

    /// <summary>The rows that one content gives when it is read in one way.</summary>
    /// <param name="Content">The content.</param>
    /// <param name="Reader">The way.</param>
    /// <param name="RemainsOf">Set for an entry whose rows are lost in part. No other file shares what is left.</param>
    private sealed record RowSet(FileContent Content, ReaderSettings Reader, long? RemainsOf)
    {
        public static RowSet Of(DeliveredFile file) => new(file.Content, file.Reader, RemainsOf: null);

        public static RowSet Of(LoadEntry entry) =>
            Of(entry.File) with
            {
                RemainsOf = entry.File.Reader.Version is null ? entry.Id : null,
            };
    }
}
