using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>The rows of one bundle, from its start. Bundles may each number their Medications from 1, so its own come first.</summary>
internal sealed class BundleScope(Connection database)
{
    private readonly long treatments = database.Number("SELECT max(rowid) FROM treatments");
    private readonly long medications = database.Number("SELECT max(rowid) FROM dynrd_medications");

    /// <summary>Gives its treatments the codes of its Medications. The rest wait until every file has been read.</summary>
    public void Close()
    {
        if (database.Number("SELECT max(rowid) FROM dynrd_medications") == medications)
            return;
        database.Execute(
            """
            UPDATE treatments SET code = own.code, label = own.label, other_codes = own.other_codes, medication = NULL
            FROM (SELECT medication, code, label, other_codes FROM dynrd_medications NOT INDEXED
                  WHERE rowid > ?2 GROUP BY medication HAVING count(DISTINCT code) = 1) AS own
            WHERE treatments.rowid > ?1 AND treatments.medication = own.medication
            """,
            treatments,
            medications
        );
    }
}
