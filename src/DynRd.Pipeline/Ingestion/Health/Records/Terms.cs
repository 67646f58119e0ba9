using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>What an id stands for.</summary>
internal sealed record VocabularyEntry
{
    public string? System { get; init; }

    public string? Code { get; init; }

    public string? Label { get; init; }

    /// <summary>OMOP's class of the concept, such as Ingredient.</summary>
    public string? Class { get; init; }

    /// <summary>Whether users know a reading, a drug or a unit by this code sooner than by its id.</summary>
    public bool IsWellKnown => System?.ToUpperInvariant() is "LOINC" or "RXNORM" or "UCUM";
}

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
            """
            CREATE TEMP TABLE IF NOT EXISTS dynrd_terms (
                id TEXT PRIMARY KEY, system TEXT, code TEXT, label TEXT, class TEXT) WITHOUT ROWID
            """
        );
        Clear();
        const string Insert = "INSERT OR REPLACE INTO temp.dynrd_terms VALUES (?, ?, nullif(?, ''), nullif(?, ''), ?)";
        insert = Connection.Of(db).Prepare(Insert);
    }

    public VocabularyEntry? Find(string? id)
    {
        if (id is null)
            return null;
        if (!inUse.TryGetValue(id, out VocabularyEntry? term))
        {
            term = db.QuerySingleOrDefault<VocabularyEntry>(
                "SELECT system, code, label, class FROM temp.dynrd_terms WHERE id = @id",
                new { id }
            );
            inUse[id] = term;
        }

        return term;
    }

    public void Add(string id, VocabularyEntry term)
    {
        new RowBinder(insert).Text(id).Text(term.System).Text(term.Code).Text(term.Label).Text(term.Class);
        insert.Run();
    }

    public void Clear()
    {
        inUse.Clear();
        db.Run("DELETE FROM temp.dynrd_terms");
    }

    public void Dispose() => insert.Dispose();
}
