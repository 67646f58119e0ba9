using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Tells which stays are admissions, where that takes more than the stay's own record.</summary>
internal static class Admissions
{
    /// <summary>
    /// An OMOP visit is one if its concept lies below Inpatient Visit (9201), or Emergency Room and Inpatient Visit
    /// (262). One that is part of another is only a spell on a ward, for as long as that other is loaded.
    /// </summary>
    public static void Settle(SqliteConnection db) =>
        db.Run(
            """
            UPDATE dynrd_stays SET kind = 'admission'
            WHERE kind = 'ward' OR (kind = 'visit' AND (source, concept) IN (
                SELECT used.source, used.concept
                FROM dynrd_concepts AS used
                JOIN dynrd_ancestors AS above ON above.hierarchy = used.hierarchy AND above.descendant = used.concept
                WHERE above.ancestor IN ('9201', '262')));
            UPDATE dynrd_stays SET kind = 'ward'
            WHERE kind = 'admission' AND part_of IS NOT NULL AND part_of IS NOT stay
              AND (patient, part_of) IN (SELECT patient, stay FROM dynrd_stays WHERE kind = 'admission')
            """
        );
}
