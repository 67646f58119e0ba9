using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Tables;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Estimates;

/// <summary>The table that holds a file's rows for <c>estimate --db</c>. Each content gets its own, so every run's rows stay as they were.</summary>
internal sealed class KeptFiles(SqliteConnection db, InputFile file, ReadOptions reading)
{
    private readonly Connection connection = Connection.Of(db);

    /// <summary>The table that holds this content, if one still does.</summary>
    public string? Table
    {
        get
        {
            using Statement find = connection.Prepare(
                "SELECT table_name FROM dynrd_kept_files JOIN sqlite_schema ON name = table_name WHERE input_hash = ?1 AND reading = ?2"
            );
            find.Bind(1, file.Hash);
            find.Bind(2, reading.Describe());
            return find.Step() ? find[0].Text : null;
        }
    }

    /// <summary>Has <paramref name="load"/> make a table named after the file, with a number if that name is taken, and records it.</summary>
    public (string Table, LoadedTable Loaded) Add(Func<string, LoadedTable> load, CancellationToken cancellation)
    {
        using var work = new AllOrNothing(db, cancellation);
        string stem = string.Concat(
            (Path.GetFileName(file.Path) ?? "").Split('.')[0].Select(c => char.IsLetterOrDigit(c) ? c : '_')
        );
        bool reserved =
            stem.StartsWith("sqlite", StringComparison.OrdinalIgnoreCase)
            || stem.StartsWith("dynrd", StringComparison.OrdinalIgnoreCase);
        if (reserved || stem == "" || !char.IsLetter(stem[0]))
            stem = $"input_{stem}".TrimEnd('_');
        string table = Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? stem : $"{stem}_{n}").First(IsFree);
        LoadedTable loaded = load(table);
        connection.Execute(
            "INSERT OR REPLACE INTO dynrd_kept_files VALUES (?1, ?2, ?3)",
            table,
            file.Hash,
            reading.Describe()
        );
        work.Commit();
        return (table, loaded);
    }

    private bool IsFree(string name)
    {
        using Statement find = connection.Prepare("SELECT 1 FROM sqlite_schema WHERE name = ?1 COLLATE NOCASE");
        find.Bind(1, name);
        return !find.Step();
    }
}
