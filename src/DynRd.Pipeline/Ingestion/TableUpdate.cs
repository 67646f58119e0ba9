using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Sql;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion;

/// <summary>Brings one table up to date with some files, inside the caller's transaction.</summary>
internal sealed class TableUpdate(SqliteConnection connection, string name, LoadRequest request, List<Warning> warnings, Terminal terminal)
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
        int loaded = 0;
        foreach (Source source in sources)
        {
            // An entry whose own file has changed is about to go, so it cannot stand for a copy of what it held.
            LoadEntry? own = entries.Find(source.IsAt);
            LoadEntry? copy = entries.Find(entry => entry != own && source.Holds(entry) && !sources.Exists(other => other.IsAt(entry) && !other.Holds(entry)));
            if (own is not null && copy is not null)
                Withdraw(own, source.File.Name);
            LoadEntry? known = copy ?? own;
            if (known is null || known.Hash != source.File.Hash || known.Options != options)
            {
                Load(source, known);
                loaded++;
            }
            else if (known.Path != source.Path && source.Path is not null && !ledger.StillExists(known))
            {
                ledger.Save(known with { Path = source.Path });
                entries = ledger.Entries();
            }
        }

        return new(name, loaded, files.Count - loaded, counts, table.Rows, warnings);
    }

    private Source Identify(InputFile file)
    {
        terminal.Progress($"Checking {file.Name}");
        string? path = ledger.PathOf(file), sheet = null;
        if (entries.Find(entry => entry.Hash == file.Hash && entry.Options == options) is { } same)
            return new(file, path, same.Sheet, options);
        if (FileFormats.Of(file, request.Options) == FileFormat.Excel)
        {
            using RowReader workbook = FileFormats.Open(file, request.Options);
            sheet = workbook.Sheet;
        }

        return new(file, path, sheet, options);
    }

    private void SettleKey()
    {
        List<string> present = table.Key(), columns = table.ColumnNames();
        key = key.Count == 0 ? present : [.. key.Select(column => ColumnNames.Find(columns, column) is >= 0 and int index
            ? columns[index]
            : throw ColumnNames.Unknown($"The table {name}", column, "--key", columns))];
        if (!key.ToHashSet().SetEquals(present))
        {
            long hidden = new RowMerger(db, table).Rekey(key);
            warnings.Add(new("new-key", $"The key of {name} is now {string.Join(", ", key)}. Of the rows loaded before, it replaces {Wording.Count(hidden)}."));
        }
    }

    private void Withdraw(LoadEntry entry, string file)
    {
        counts += new LoadCounts { Removed = new RowMerger(db, table).Withdraw(entry) };
        warnings.Add(new("corrected-file", $"{file} is now a copy of another file in {name}, so the rows of its earlier version were removed."));
        ledger.Forget(entry);
        Narrow(ColumnKinds.Of(entries));
    }

    private void Load(Source source, LoadEntry? old)
    {
        using RowReader file = FileFormats.Open(source.File, request.Options);
        LoadEntry entry = old ?? ledger.Next(source.File, "");
        if (old is not null)
            ledger.Forget(old);
        LoadedTable staged = new TableCopier(connection, file, request.Options, terminal).Copy(Staged, new() { Keys = key }, name, entry.Id);
        if (staged.Stored.Length == 0)
            throw new DynRdException($"{file.Name} has no columns. Export it again.");
        warnings.AddRange(staged.Warnings);
        terminal.Progress($"Merging {file.Name} into {name}");

        List<StoredColumn> before = ColumnKinds.Of(entries);
        StoredColumn[] columns = Align(staged.Stored, before);
        entry = new(entry.Id, entry.Position, source.Path ?? old?.Path, source.File.Hash, file.Format.Name())
        {
            Sheet = source.Sheet,
            Options = options,
            Columns = ColumnKinds.ToJson(columns),
            Rows = staged.Rows,
        };
        Compare(file.Name, columns, ColumnKinds.Of(entries.Where(other => other != old)));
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
        if (old is not null)
        {
            merger.Withdraw(old);
            warnings.Add(new("corrected-file", $"{file.Name} was loaded before with other {(old.Hash == entry.Hash ? "options" : "content")}, so the "
                + $"rows loaded then ({Wording.Count(old.Rows)}) gave way to its present ones ({Wording.Count(entry.Rows)}). To add rows, give the new file a new name."));
        }
        else if (staged.Rows == 0)
        {
            warnings.Add(new("no-rows", $"{file.Name} has no rows of data."));
        }

        merger.Merge();
        db.Run($"DROP TABLE {RowMerger.Incoming}");
        counts += change with { Rejected = staged.Rejected };
        ledger.Save(entry);
        Narrow(wide);
    }

    // Gives the file's columns the table's spelling, where they differ only in case or in spaces for underscores.
    private static StoredColumn[] Align(StoredColumn[] columns, List<StoredColumn> present)
    {
        string[] free = [.. present.Select(column => column.Name).Where(known => columns.Named(known) is null)];
        StoredColumn[] aligned = new StoredColumn[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            string? known = present.Named(columns[i].Name)?.Name;
            if (known is null && ColumnNames.Find(free, columns[i].Name) is >= 0 and int index)
                (known, free[index]) = (free[index], "");
            aligned[i] = columns[i] with { Name = known ?? columns[i].Name };
        }

        return aligned;
    }

    private void Compare(string file, StoredColumn[] columns, List<StoredColumn> others)
    {
        if (others.Count == 0)
            return;
        string[] added = [.. columns.Select(column => column.Name).Where(column => others.Named(column) is null)];
        string[] lacking = [.. others.Select(column => column.Name).Where(column => columns.Named(column) is null)];
        if (added.Length == columns.Length)
        {
            throw new DynRdException($"{file} has none of the columns of {name} ({ColumnNames.List(lacking)}). Nothing was loaded. "
                + "Load it into another table, or check its --header-row and --delimiter.");
        }

        if (added.Length > 0)
            warnings.Add(new("new-columns", $"{file} has columns that the other files of {name} lack, whose rows are empty there: {ColumnNames.List(added)}."));
        if (lacking.Length > 0)
            warnings.Add(new("missing-columns", $"{file} lacks columns of {name}, so its rows are empty there: {ColumnNames.List(lacking)}."));
        foreach (StoredColumn column in columns)
        {
            if (others.Named(column.Name) is { } other && other.Kind != column.Kind && ColumnKinds.Join(other.Kind, column.Kind) == ColumnKind.Text
                && other.Kind != ColumnKind.Empty && column.Kind != ColumnKind.Empty)
            {
                warnings.Add(new("mixed-column", $"Column {column.Name} is {column.Kind.Name()} in {file} and {other.Kind.Name()} in the other files "
                    + $"of {name}, so it is kept as text. Correct the odd file, or confirm it with --text-columns."));
            }
        }
    }

    // Restates the staged rows in the table's columns and kinds, under their final rowids.
    private void Restate(StoredColumn[] staged, StoredColumn[] aligned, List<StoredColumn> wide, long position)
    {
        IEnumerable<string> definitions = table.ColumnNames().Select(column => wide.Named(column)?.Definition ?? SqlText.Name(column));
        IEnumerable<string> values = staged.Select((column, i) => ColumnKinds.Convert(SqlText.Name(column.Name), column.Kind, wide.Named(aligned[i].Name)!.Kind));
        db.Run($"""
            CREATE TABLE {RowMerger.Incoming} ({string.Join(", ", definitions)});
            INSERT INTO {RowMerger.Incoming} (_rowid_, {ManagedTable.List(aligned.Select(column => column.Name))})
            SELECT _rowid_ + {position * ManagedTable.LinesPerFile}, {string.Join(", ", values)} FROM {Staged};
            DROP TABLE {Staged};
            """);
    }

    // A corrected file may have been the only reason for a column, or for its being text.
    private void Narrow(List<StoredColumn> wide)
    {
        entries = ledger.Entries();
        table.Reshape(wide, ColumnKinds.Of(entries));
    }

    /// <summary>A file to load. Each sheet of a workbook counts as a file of its own.</summary>
    private sealed record Source(InputFile File, string? Path, string? Sheet, string Options)
    {
        public bool IsAt(LoadEntry entry) => Path is not null && entry.Path == Path && (entry.Sheet == Sheet || entry.Options == Options);

        public bool Holds(LoadEntry entry) => entry.Hash == File.Hash && entry.Sheet == Sheet;
    }
}
