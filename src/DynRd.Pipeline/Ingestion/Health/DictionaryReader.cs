using System.Security.Cryptography;
using System.Text;
using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>Reads a set of dictionaries once for a run of files: its terms before them, its hierarchy after.</summary>
internal sealed class DictionaryReader(ExtractWriter writer)
{
    /// <summary>Enough of a hash to tell a database's few sets of dictionaries apart.</summary>
    private const int NameBytes = 8;

    private ExtractFile[] inUse = [];
    private Action<ExtractFile>? readInUse;

    /// <summary>Call before each file of records.</summary>
    /// <param name="dictionaries">Those that go with it.</param>
    /// <param name="read">Reads one of them.</param>
    public void Use(ExtractFile[] dictionaries, Action<ExtractFile> read)
    {
        if (dictionaries.SequenceEqual(inUse))
            return;

        Finish();
        inUse = dictionaries;
        readInUse = read;
        writer.Terms.Clear();
        writer.Ancestors.Begin(dictionaries.Any(dictionary => dictionary.IsHierarchy) ? NameOf(dictionaries) : null);
        foreach (ExtractFile dictionary in dictionaries.Where(dictionary => !dictionary.IsHierarchy))
            read(dictionary);
    }

    /// <summary>Call after the last file of records.</summary>
    public void Finish()
    {
        foreach (ExtractFile hierarchy in inUse.Where(file => file.IsHierarchy && writer.Ancestors.AreWanted))
            readInUse?.Invoke(hierarchy);
    }

    private static string NameOf(ExtractFile[] dictionaries)
    {
        string hashes = string.Concat(dictionaries.Select(dictionary => dictionary.Input.Hash));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(hashes)).AsSpan(0, NameBytes));
    }
}
