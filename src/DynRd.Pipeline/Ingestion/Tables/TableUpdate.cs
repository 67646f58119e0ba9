using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>Brings one table up to date with some files, inside the caller's transaction.</summary>
internal sealed class TableUpdate(
    SqliteConnection connection,
    string name,
    LoadRequest request,
    List<Note> warnings,
    Terminal terminal
)
{
    private const string Staged = "temp.dynrd_staged";

    private readonly Connection db = Connection.Of(connection);
    private readonly ManagedTable table = new(Connection.Of(connection), name);
    private readonly LoadLedger ledger = new(connection, name);
    private readonly string options = request.Options.Describe();
    private List<LoadEntry> entries = [];
    private IReadOnlyList<string> key = request.Key;
    private LoadCounts counts = new();

    public LoadResult Run(IReadOnlyList<InputFile> files)
    {
        // A table that was dropped or emptied holds none of its files any more.
        if (!table.Exists || table.Rows == 0)
            ledger.ForgetAll();
        entries = ledger.Entries();
        if (entries.Count > 0)
            SettleKey();

        List<Source> sources = [.. files.Select(Identify)];
        int loaded = sources.Count(source => Admit(source, sources));
        return new(name, loaded, files.Count - loaded, counts, table.Rows, warnings);
    }

    // Of the files with one content, the first supplies the rows. Says whether this one had to be read.
    private bool Admit(Source source, List<Source> sources)
    {
        // An entry whose own file has changed is about to go, so it cannot stand for a copy of what it held.
        LoadEntry? own = entries.Find(source.IsAt);
        LoadEntry? holder = entries.Find(entry =>
            source.Holds(entry)
            && !entry.IsCopy
            && entry != own
            && !sources.Exists(other => other.IsAt(entry) && !other.Holds(entry))
        );
        if (holder is null || holder.Position > own?.Position)
        {
            bool stale = own is null || own.IsCopy || own.Hash != source.File.Hash || own.Options != options;
            if (stale)
                Load(source, own);
            if (holder is not null)
                Demote(holder);
            return stale;
        }

        if (own is null && source.Path is not null && !ledger.StillExists(holder))
        {
            Save(holder = holder with { Path = source.Path });
        }
        else if (source.Path is not null && own is not { IsCopy: true })
        {
            Demote(
                (own ?? ledger.Next(source.File, LoadEntry.Copy)) with
                {
                    Hash = source.File.Hash,
                    Sheet = source.Sheet,
                    Options = options,
                }
            );
        }

        if (holder.Options != options)
            Load(source with { Path = holder.Path }, holder);
        return holder.Options != options;
    }

    private Source Identify(InputFile file)
    {
        terminal.Progress($"Checking {file.Name}");
        string? path = ledger.PathOf(file),
            sheet = null;
        if (entries.Find(entry => entry.Hash == file.Hash && entry.Options == options) is { } same)
            return new(file, path, same.Sheet, options);
        if (FileFormats.Of(file, request.Options).HasSheets)
        {
            using RowReader workbook = FileFormats.Open(file, request.Options);
            sheet = workbook.Sheet;
        }

        return new(file, path, sheet, options);
    }

    private void SettleKey()
    {
        List<string> present = table.Key(),
            columns = table.ColumnNames();
        key =
            key.Count == 0
                ? present
                :
                [
                    .. key.Select(column =>
                        ColumnNames.Find(columns, column) is >= 0 and int index
                            ? columns[index]
                            : throw ColumnNames.Unknown($"The table {name}", column, Advice.Option("key"), columns)
                    ),
                ];
        if (!key.ToHashSet().SetEquals(present))
        {
            long hidden = new RowMerger(db, table).Rekey(key);
            warnings.Add(
                new(
                    "new-key",
                    $"The key of {name} is now {string.Join(", ", key)}. Of the rows loaded before, "
                        + $"it replaces {Wording.Count(hidden)}."
                )
            );
        }
    }

    private void Demote(LoadEntry entry)
    {
        List<StoredColumn> before = ColumnKinds.Of(entries);
        if (!entry.IsCopy)
        {
            counts += new LoadCounts { Removed = new RowMerger(db, table).Withdraw(entry) };
            warnings.Add(
                new(
                    "corrected-file",
                    $"{entry.Path} now has the same content as an earlier file in {name}, "
                        + "so its own rows were removed."
                )
            );
            ledger.Forget(entry);
        }

        Save(entry with { Format = LoadEntry.Copy, Columns = "{}", Rows = 0 });
        Narrow(before);
    }

    private void Save(LoadEntry entry)
    {
        ledger.Save(entry);
        entries = ledger.Entries();
    }

    private void Load(Source source, LoadEntry? old)
    {
        using RowReader file = FileFormats.Open(source.File, request.Options);
        LoadEntry entry = old ?? ledger.Next(source.File, "");
        if (old is not null)
            ledger.Forget(old);
        LoadedTable staged = new TableCopier(connection, file, request.Options, terminal).Copy(
            Staged,
            ColumnChoice.All with
            {
                Keys = key,
            },
            name,
            entry.Id
        );
        if (staged.Stored.Length == 0)
            throw new DynRdException($"{file.Name} has no columns. Export it again.");
        warnings.AddRange(staged.Warnings);
        terminal.Progress($"Merging {file.Name} into {name}");

        List<StoredColumn> before = ColumnKinds.Of(entries);
        StoredColumn[] columns = FileColumns.Align(staged.Stored, before);
        entry = new(entry.Id, entry.Position, source.Path ?? old?.Path, source.File.Hash, file.Format.Name)
        {
            Sheet = source.Sheet,
            Options = options,
            Columns = ColumnKinds.ToJson(columns),
            Rows = staged.Rows,
        };
        FileColumns.Compare(file.Name, columns, name, ColumnKinds.Of(entries.Where(other => other != old)), warnings);
        List<StoredColumn> wide = ColumnKinds.Of([.. entries, entry]);
        if (entries.Count > 0)
        {
            table.Reshape(before, wide);
        }
        else
        {
            table.Create(wide);
            key = [.. key.Select(column => columns[ColumnNames.Find(staged.Columns, column)].Name).Distinct()];
            table.SetKey(key);
        }

        Restate(staged.Stored, columns, wide, entry.Position);
        var merger = new RowMerger(db, table);
        LoadCounts change = merger.Foresee(entry, corrected: old is not null, [.. wide.Select(column => column.Name)]);
        if (merger.Repeats(file.Name, file.Place) is { } repeats)
            warnings.Add(repeats);
        if (old is { IsCopy: false })
        {
            merger.Withdraw(old);
            warnings.Add(
                new(
                    "corrected-file",
                    $"{file.Name} was loaded before with other {(old.Hash == entry.Hash ? "options" : "content")}, so the "
                        + $"rows loaded then ({Wording.Count(old.Rows)}) gave way to its present ones ({Wording.Count(entry.Rows)}). To add rows, "
                        + "give the new file a new name."
                )
            );
        }
        else if (staged.Rows == 0)
        {
            warnings.Add(new("no-rows", $"{file.Name} has no rows of data."));
        }

        merger.Merge();
        db.Run($"DROP TABLE {RowMerger.Incoming}");
        counts += change with { Rejected = staged.Rejected };
        Save(entry);
        Narrow(wide);
    }

    // Restates the staged rows in the table's columns and kinds, under their final rowids.
    private void Restate(StoredColumn[] staged, StoredColumn[] aligned, List<StoredColumn> wide, long position)
    {
        IEnumerable<string> definitions = table
            .ColumnNames()
            .Select(column => wide.Named(column)?.Definition ?? SqlText.Name(column));
        IEnumerable<string> values = staged.Select(
            (column, i) =>
                ColumnKinds.Convert(SqlText.Name(column.Name), column.Kind, wide.Named(aligned[i].Name)!.Kind)
        );
        db.Run(
            $"""
            CREATE TABLE {RowMerger.Incoming} ({string.Join(", ", definitions)});
            INSERT INTO {RowMerger.Incoming} (_rowid_, {ManagedTable.List(aligned.Select(column => column.Name))})
            SELECT _rowid_ + {position * ManagedTable.LinesPerFile}, {string.Join(", ", values)} FROM {Staged};
            DROP TABLE {Staged};
            """
        );
    }

    // A corrected file may have been the only reason for a column, or for its being text.
    private void Narrow(List<StoredColumn> wide) => table.Reshape(wide, ColumnKinds.Of(entries));

    /// <summary>A file to load. Each sheet of a workbook counts as a file of its own.</summary>
    private sealed record Source(InputFile File, string? Path, string? Sheet, string Options)
    {
        public bool IsAt(LoadEntry entry) =>
            Path is not null && entry.Path == Path && (entry.Sheet == Sheet || entry.Options == Options);

        public bool Holds(LoadEntry entry) => entry.Hash == File.Hash && entry.Sheet == Sheet;
    }
}
