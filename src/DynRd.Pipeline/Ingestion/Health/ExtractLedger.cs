using System.Text.Json.Nodes;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>
/// Keeps the tables in step with the ledger. A file keeps its place when it is corrected, and the rows of identical files
/// belong to the first of them, so the outcome is that of loading every file afresh, in order.
/// </summary>
internal sealed class ExtractLedger(SqliteConnection database)
{
    private readonly LoadLedger ledger = new(database, HealthTables.Ledger);

    /// <summary>The files that were loaded before with other content.</summary>
    public List<string> Corrected { get; } = [];

    /// <summary>Records the extract's files, takes out the rows of their former contents, and gives those that must be read.</summary>
    public List<(ExtractFile File, LoadEntry Entry)> Admit(Extract extract, ReadOptions options)
    {
        List<LoadEntry> before = ledger.Entries();
        Dictionary<string, LoadEntry> byPath = before
            .Where(entry => entry.Path is not null)
            .ToDictionary(entry => entry.Path!);
        Dictionary<string, LoadEntry> owners = Owners(before);
        ILookup<(string, string), string> earlierOptions = before.ToLookup(
            entry => (entry.Hash, entry.Columns),
            entry => entry.Options
        );
        string given = options.Describe();
        var files = new Dictionary<string, ExtractFile>();
        foreach (ExtractFile file in extract.Data)
        {
            LoadEntry? old = byPath.GetValueOrDefault(ledger.PathOf(file.Input) ?? "");
            LoadEntry entry = ledger.Next(file.Input, file.Format!.Value.Name()) with
            {
                Columns = Dictionaries(extract.DictionariesFor(file)),
            };

            // Options that a file needed once need not be repeated to find it already loaded.
            entry = entry with
            {
                Options = given != "" ? given : earlierOptions[(entry.Hash, entry.Columns)].FirstOrDefault(""),
            };
            LoadEntry? twin = owners.GetValueOrDefault(Content(entry));
            if (old is null ? entry.Path is null && twin is not null : Content(old) == Content(entry))
                continue;
            if (old is not null)
                Retire(old, file.Input);
            ledger.Save(
                entry with
                {
                    Id = old?.Id ?? entry.Id,
                    Position = old?.Position ?? entry.Position,
                    Rows = twin?.Rows ?? 0,
                }
            );
            files.TryAdd(Content(entry), file);
        }

        // A file that was part of this extract may have been emptied.
        foreach (InputFile unused in extract.Unused)
        {
            if (
                byPath.TryGetValue(ledger.PathOf(unused) ?? "", out LoadEntry? emptied)
                && emptied.Hash != unused.Hash
                && extract.Data.Any(file => file.Format!.Value.Name() == emptied.Format)
            )
            {
                Retire(emptied, unused);
                ledger.Save(emptied with { Hash = unused.Hash, Rows = 0 });
            }
        }

        Dictionary<string, LoadEntry> now = Owners(ledger.Entries());
        Move([
            .. owners
                .Select(owner => (From: owner.Value.Position, To: now.GetValueOrDefault(owner.Key)?.Position))
                .Where(move => move.From != move.To),
        ]);
        return [.. files.Where(file => !owners.ContainsKey(file.Key)).Select(file => (file.Value, now[file.Key]))];
    }

    public List<LoadEntry> Entries() => ledger.Entries();

    public void Save(LoadEntry entry) => ledger.Save(entry);

    private static string Content(LoadEntry entry) => $"{entry.Hash}\n{entry.Format}\n{entry.Columns}\n{entry.Options}";

    private static Dictionary<string, LoadEntry> Owners(List<LoadEntry> entries) =>
        entries.DistinctBy(Content).ToDictionary(Content);

    // A new dictionary may give the same rows other codes.
    private static string Dictionaries(ExtractFile[] files) =>
        files.Length == 0
            ? "{}"
            : new JsonObject
            {
                ["dictionaries"] = string.Join(' ', files.Select(file => file.Input.Hash)),
            }.ToJsonString();

    private void Retire(LoadEntry entry, InputFile file)
    {
        ledger.Forget(entry);
        Corrected.Add(file.Name);
    }

    // All at once, because two files may have swapped their contents.
    private void Move((long From, long? To)[] moves)
    {
        if (moves.Length == 0)
            return;
        var native = Connection.Of(database);
        native.Run("CREATE TEMP TABLE dynrd_moves (old INTEGER PRIMARY KEY, new INTEGER)");
        foreach ((long from, long? to) in moves)
            native.Execute("INSERT INTO temp.dynrd_moves VALUES (?1, ?2)", from, to);
        foreach (string table in HealthTables.WithSource)
        {
            native.Run(
                $"""
                DELETE FROM {table} WHERE source IN (SELECT old FROM temp.dynrd_moves WHERE new IS NULL);
                UPDATE {table} SET source = moves.new FROM temp.dynrd_moves AS moves WHERE moves.old = source;
                """
            );
        }

        native.Run("DROP TABLE temp.dynrd_moves");
    }
}
