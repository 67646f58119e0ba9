using Dapper;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Medications that are made of other Medications or Substances, whose codes find them too.</summary>
internal static class Ingredients
{
    /// <summary>Stands in a list of codings before the id of an ingredient that has not been loaded.</summary>
    public const string NotLoaded = "not-loaded|";

    /// <summary>
    /// Gathers the codes of each Medication's ingredients, and of theirs. As for a treatment, a Medication in the same
    /// file comes first, and then that of the last file.
    /// </summary>
    /// <param name="db">The database.</param>
    /// <param name="after">Only Medications past this rowid take part.</param>
    public static void Gather(SqliteConnection db, long after = 0) =>
        db.Execute(
            $"""
            WITH RECURSIVE parts (whole, part, id) AS (
                SELECT rowid, rowid, medication FROM dynrd_medications WHERE rowid > @after AND ingredients IS NOT NULL
                UNION
                SELECT whole,
                    coalesce(
                        (SELECT max(rowid) FROM dynrd_medications
                         WHERE medication = item.value AND source = mixture.source AND rowid > @after),
                        (SELECT rowid FROM dynrd_medications
                         WHERE medication = item.value AND rowid > @after ORDER BY source DESC, rowid DESC)),
                    item.value
                FROM parts
                JOIN dynrd_medications AS mixture ON mixture.rowid = part
                JOIN json_each(mixture.ingredients) AS item),
            coded AS (
                SELECT whole,
                    CASE WHEN part IS NULL THEN '{NotLoaded}' || id
                    ELSE concat(system, '|', replace(code, ' ', '_'), ' ' || codings) END AS codings
                FROM parts LEFT JOIN dynrd_medications ON dynrd_medications.rowid = part
                WHERE part IS NOT whole)
            UPDATE dynrd_medications SET ingredient_codings = gathered.codings
            FROM (
                SELECT whole, group_concat(codings, ' ' ORDER BY codings) AS codings FROM coded GROUP BY whole
            ) AS gathered
            WHERE dynrd_medications.rowid = whole
            """,
            new { after }
        );

    /// <summary>The note on treatments that have an ingredient which has not been loaded, if there are any.</summary>
    public static Note? Unknown(SqliteConnection db)
    {
        long treatments = db.ExecuteScalar<long>(
            "SELECT count(*) FROM treatments WHERE medication IS NOT NULL AND instr(codings, @NotLoaded)",
            new { NotLoaded }
        );
        return treatments == 0 ? null : FhirNotes.UnknownIngredients(treatments);
    }
}
