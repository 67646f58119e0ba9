using Dapper;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>
/// The rows stored since a bundle began. Bundles may each number their Medications from 1, so its own come first.
/// </summary>
internal sealed class BundleScope(SqliteConnection db)
{
    private readonly long lastTreatment = db.ExecuteScalar<long>("SELECT max(rowid) FROM treatments");
    private readonly long lastMedication = LastMedication(db);

    /// <summary>Gives its treatments the codes of its Medications. The rest wait until every file is read.</summary>
    public void Close()
    {
        if (LastMedication(db) == lastMedication)
            return;
        db.Execute(
            """
            UPDATE treatments SET code = own.code, label = own.label, other_codes = own.other_codes, medication = NULL
            FROM (SELECT medication, code, label, other_codes FROM dynrd_medications NOT INDEXED
                  WHERE rowid > @lastMedication GROUP BY medication HAVING count(DISTINCT code) = 1) AS own
            WHERE treatments.rowid > @lastTreatment AND treatments.medication = own.medication
            """,
            new { lastTreatment, lastMedication }
        );
    }

    private static long LastMedication(SqliteConnection db) =>
        db.ExecuteScalar<long>("SELECT max(rowid) FROM dynrd_medications");
}
