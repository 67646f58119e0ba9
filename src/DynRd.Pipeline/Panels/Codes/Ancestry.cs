using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>
/// What OMOP's vocabulary says of the concepts in use: which lie below which, and drugs' ingredients.
/// </summary>
internal sealed class Ancestry(SqliteConnection db)
{
    private const string FullHierarchies = $"SELECT hierarchy FROM {HealthTables.Ancestors} WHERE NOT by_strength";

    private readonly bool isLoaded =
        db.HasTable(HealthTables.Ancestors)
        && db.ExecuteScalar<bool>($"SELECT EXISTS (SELECT 1 FROM {HealthTables.Ancestors})");

    /// <summary>The ids of a concept and of all those below it.</summary>
    /// <param name="term">The concept.</param>
    /// <param name="isSearched">Whether a concept is among the records that are being searched.</param>
    /// <exception cref="DynRdException">Some of those records were loaded without CONCEPT_ANCESTOR.</exception>
    public IEnumerable<string> Descendants(CodeTerm term, Func<string, bool> isSearched)
    {
        if (!isLoaded || !db.ExecuteScalar<bool>($"SELECT EXISTS ({FullHierarchies})"))
        {
            throw new DynRdException(
                $"{term.Text} needs OMOP's table CONCEPT_ANCESTOR, and the database has no rows of it for these "
                    + $"records. Put it beside the extract's other tables and load them again, or list the codes."
            );
        }

        const string Unplaced = $"""
            SELECT concept FROM dynrd_concepts
            EXCEPT SELECT concept FROM dynrd_concepts WHERE hierarchy IN ({FullHierarchies})
            """;
        if (db.Query<string>(Unplaced).Count(isSearched) is > 0 and int unplaced)
        {
            throw new DynRdException(
                $"{term.Text} could miss records: some files were loaded without OMOP's table CONCEPT_ANCESTOR, so "
                    + $"nothing says what lies above {Wording.Count(unplaced, "concept")}. Load them again with it, or "
                    + $"list the codes."
            );
        }

        string query = $"SELECT descendant FROM {HealthTables.Ancestors} WHERE ancestor = @Code UNION SELECT @Code";
        return db.Query<string>(query, new { term.Code });
    }

    /// <summary>
    /// By a drug's concept id, the ids and codes of its ingredients. Without CONCEPT, any ancestor may be one.
    /// </summary>
    public ILookup<string, SystemCode> Ingredients()
    {
        string query = $"""
            WITH ingredients AS (
                SELECT * FROM {HealthTables.Ancestors} WHERE coalesce(ancestor_class, 'Ingredient') = 'Ingredient'
            )
            SELECT descendant, '{SystemNames.Omop}', ancestor FROM ingredients
            UNION
            SELECT descendant, ancestor_system, ancestor_code FROM ingredients WHERE ancestor_code IS NOT NULL
            """;
        IEnumerable<(string Drug, string? System, string Code)> rows = isLoaded
            ? db.Query<(string, string?, string)>(query)
            : [];
        return rows.ToLookup(
            row => row.Drug,
            row => new SystemCode(SystemNames.Of(row.System), row.Code, Dotted: null)
        );
    }
}
