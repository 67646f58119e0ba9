using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>What an id stands for. <paramref name="Code"/> is null unless it is a LOINC, RxNorm or UCUM code.</summary>
internal sealed record VocabularyEntry(string? Code, string? Label);

/// <summary>
/// An extract's dictionary of ids. OMOP's has millions, so it waits in a temporary table, and only those in use are
/// held in memory.
/// </summary>
internal sealed class Terms : IDisposable
{
    private readonly SqliteConnection db;
    private readonly Statement insert;
    private readonly Dictionary<string, VocabularyEntry?> inUse = [];

    public Terms(SqliteConnection db)
    {
        this.db = db;
        db.Run(
            "CREATE TEMP TABLE IF NOT EXISTS dynrd_terms (id TEXT PRIMARY KEY, code TEXT, label TEXT) WITHOUT ROWID"
        );
        Clear();
        const string Insert = "INSERT OR REPLACE INTO temp.dynrd_terms VALUES (?, nullif(?, ''), nullif(?, ''))";
        insert = Connection.Of(db).Prepare(Insert);
    }

    public VocabularyEntry? Find(string? id)
    {
        if (id is null)
            return null;
        if (!inUse.TryGetValue(id, out VocabularyEntry? term))
        {
            term = db.QuerySingleOrDefault<VocabularyEntry>(
                "SELECT code, label FROM temp.dynrd_terms WHERE id = @id",
                new { id }
            );
            inUse[id] = term;
        }

        return term;
    }

    public void Add(string id, string? code, string? label)
    {
        new RowBinder(insert).Text(id).Text(code).Text(label);
        insert.Run();
    }

    public void Clear()
    {
        inUse.Clear();
        db.Run("DELETE FROM temp.dynrd_terms");
    }

    public void Dispose() => insert.Dispose();
}
