using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>What OMOP's vocabulary says of the concepts in use: which lie below which, and drugs' ingredients.</summary>
internal sealed class Ancestry(SqliteConnection db)
{
    private readonly bool isLoaded =
        db.HasTable(HealthTables.Ancestors)
        && db.ExecuteScalar<bool>($"SELECT EXISTS (SELECT 1 FROM {HealthTables.Ancestors})");

    /// <summary>The ids of a concept and of all those below it.</summary>
    /// <exception cref="DynRdException">CONCEPT_ANCESTOR was not loaded.</exception>
    public IEnumerable<string> Descendants(CodeTerm term)
    {
        if (!isLoaded)
        {
            throw new DynRdException(
                $"{term.Text} needs OMOP's table CONCEPT_ANCESTOR, and the database has no rows of it for these "
                    + $"records. Put it beside the extract's other tables and load them again, or list the codes."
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
