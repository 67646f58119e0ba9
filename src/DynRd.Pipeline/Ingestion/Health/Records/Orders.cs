using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>An order stands for a treatment only until the extract says what came of it.</summary>
internal static class Orders
{
    public const string NotGiven = "dynrd_not_given";

    /// <summary>The rowids of the orders that were carried out, or whose doses were not given.</summary>
    public const string Answered = """
        SELECT rowid FROM treatments
        WHERE stage = 'ordered' AND (patient, order_id) IN (
            SELECT patient, order_id FROM treatments WHERE stage <> 'ordered' AND order_id IS NOT NULL
            UNION ALL
            SELECT patient, order_id FROM dynrd_not_given)
        """;

    /// <summary>Lets an order's codes find the doses that replace it, which may have only a name.</summary>
    public static void HandDownCodes(SqliteConnection db) =>
        db.Run(
            """
            UPDATE treatments SET order_codings = NULL WHERE order_codings IS NOT NULL;
            UPDATE treatments SET order_codings = orders.codings
            FROM (
                SELECT patient, order_id, group_concat(codings, ' ' ORDER BY codings) AS codings
                FROM (
                    SELECT DISTINCT patient, order_id,
                        concat(system, '|', replace(code, ' ', '_'), ' ' || codings) AS codings
                    FROM treatments WHERE stage = 'ordered' AND order_id IS NOT NULL)
                GROUP BY patient, order_id) AS orders
            WHERE stage <> 'ordered' AND orders.patient = treatments.patient AND orders.order_id = treatments.order_id
            """
        );
}
