using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>What an id stands for. <paramref name="Code"/> is null unless it is a LOINC, RxNorm or UCUM code.</summary>
internal sealed record Term(string? Code, string? Label);

/// <summary>An extract's dictionary of ids. OMOP's has millions, so it waits in a temporary table and only those in use are remembered.</summary>
internal sealed class Terms : IDisposable
{
    private readonly Connection database;
    private readonly Statement insert;
    private readonly Dictionary<string, Term?> met = [];

    public Terms(Connection database)
    {
        this.database = database;
        database.Run(
            "CREATE TEMP TABLE IF NOT EXISTS dynrd_terms (id TEXT PRIMARY KEY, code TEXT, label TEXT) WITHOUT ROWID"
        );
        insert = database.Prepare("INSERT OR REPLACE INTO temp.dynrd_terms VALUES (?, nullif(?, ''), nullif(?, ''))");
    }

    public Term? this[string? id] =>
        id is null ? null
        : met.TryGetValue(id, out Term? known) ? known
        : met[id] = database
            .List(
                "SELECT code, label FROM temp.dynrd_terms WHERE id = ?1",
                row => new Term(row.TextOrNull(0), row.TextOrNull(1)),
                id
            )
            .FirstOrDefault();

    public void Add(string id, string? code, string? label)
    {
        insert.Bind(1, id);
        insert.Bind(2, code ?? "");
        insert.Bind(3, label ?? "");
        insert.Run();
    }

    public void Clear()
    {
        met.Clear();
        database.Run("DELETE FROM temp.dynrd_terms");
    }

    public void Dispose() => insert.Dispose();
}
