using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>
/// What lies above the OMOP concepts that records use. The whole hierarchy has tens of millions of rows, so only those
/// are kept, and the files that were read with the same dictionaries share them.
/// </summary>
internal sealed class Ancestors(SqliteConnection db) : IDisposable
{
    public const string Table = "dynrd_ancestors";

    /// <summary>The table of the concepts that each file uses.</summary>
    public const string Uses = "dynrd_concepts";

    private readonly HashSet<string> inUse = [];
    private readonly Statement insertUse = Connection
        .Of(db)
        .Prepare("INSERT INTO dynrd_concepts (hierarchy, concept, source) VALUES (?, ?, ?)");
    private readonly Statement insert = Connection
        .Of(db)
        .Prepare(
            """
            INSERT INTO dynrd_ancestors
                (hierarchy, descendant, ancestor, ancestor_system, ancestor_code, ancestor_class, by_strength)
            VALUES (?, ?, ?, ?, ?, ?, ?)
            ON CONFLICT DO UPDATE SET ancestor_class = coalesce(ancestor_class, excluded.ancestor_class),
                                      by_strength = by_strength AND excluded.by_strength
            """
        );
    private string hierarchy = "";

    /// <summary>Whether the file being read came with a hierarchy.</summary>
    public bool HasHierarchy => hierarchy != "";

    public bool AreWanted => inUse.Count > 0;

    /// <summary>Drops the rows that no loaded file has a use for.</summary>
    public static void Settle(SqliteConnection db) =>
        db.Run(
            """
            DELETE FROM dynrd_ancestors WHERE (hierarchy, descendant) IN (
                SELECT hierarchy, descendant FROM dynrd_ancestors EXCEPT SELECT hierarchy, concept FROM dynrd_concepts)
            """
        );

    /// <summary>Starts on the files that go with other dictionaries.</summary>
    /// <param name="name">Tells those dictionaries from others; null if they hold no hierarchy.</param>
    public void Begin(string? name)
    {
        hierarchy = name ?? "";
        inUse.Clear();
    }

    /// <summary>Call once for each concept of a file.</summary>
    public void Use(string concept, long source)
    {
        inUse.Add(concept);
        new RowBinder(insertUse).Text(hierarchy).Text(concept).Integer(source);
        insertUse.Run();
    }

    public bool IsInUse(string concept) => inUse.Contains(concept);

    /// <summary>A row of CONCEPT_ANCESTOR, or of DRUG_STRENGTH, which knows of no ancestors but ingredients.</summary>
    public void Add(string descendant, string ancestor, VocabularyEntry term, bool byStrength)
    {
        new RowBinder(insert)
            .Text(hierarchy)
            .Text(descendant)
            .Text(ancestor)
            .Text(term.System)
            .Text(term.Code)
            .Text(term.Class)
            .Flag(byStrength);
        insert.Run();
    }

    public void Dispose()
    {
        insertUse.Dispose();
        insert.Dispose();
    }
}
