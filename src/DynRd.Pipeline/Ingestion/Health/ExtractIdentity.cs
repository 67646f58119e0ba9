using DynRd.Pipeline.Ingestion.Ledger;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>Describes an extract's files as the ledger knows them.</summary>
internal sealed class ExtractIdentity(LoadLedger ledger, Extract extract, LoadPolicy policy)
{
    private readonly ILookup<string, DeliveredFile> earlierByHash = ledger
        .Entries()
        .ToLookup(entry => entry.Hash, entry => entry.File);

    public DeliveredFile Of(ExtractFile file)
    {
        string[] dictionaries = Array.ConvertAll(extract.DictionariesFor(file), dictionary => dictionary.Input.Hash);
        var content = new FileContent(file.Input.Hash)
        {
            Patient = extract.Options.Patient,
            Dictionaries = dictionaries.Length == 0 ? null : string.Join(' ', dictionaries),
        };
        var reader = new ReaderSettings(extract.Options.Describe(), file.Format.ReaderVersion);
        DeliveredFile delivered = ledger.Describe(file.Input, content, reader);

        // Options that a file needed once need not be repeated to find it already loaded.
        bool mayUseEarlier = policy.RemembersOptions && reader.Options == "";
        if (mayUseEarlier && LoadedBefore(delivered) is { Reader.Options: not "" } earlier)
            return delivered with { Content = earlier.Content, Reader = earlier.Reader };
        return delivered;
    }

    /// <summary>An earlier load of the same bytes whose rows are still there, from the same path if possible.</summary>
    private DeliveredFile? LoadedBefore(DeliveredFile file)
    {
        List<DeliveredFile> loads =
        [
            .. earlierByHash[file.Content.Hash]
                .Where(load => load.Content.Dictionaries == file.Content.Dictionaries)
                .Where(load => load.Reader.Version is not null),
        ];
        return loads.Find(load => load.Path == file.Path) ?? loads.FirstOrDefault();
    }
}
