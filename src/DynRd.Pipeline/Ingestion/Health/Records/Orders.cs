using Dapper;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>An order stands for a treatment only until the extract says what came of it.</summary>
internal static class Orders
{
    public const string NotGiven = "dynrd_not_given";

    /// <summary>The rowids in a table of the orders that were cancelled, or have doses given or not given.</summary>
    public static string Answered(string table) =>
        $"""
            WITH answers AS MATERIALIZED (
                SELECT patient, order_id FROM treatments WHERE stage IN ('dispensed', 'given') AND order_id IS NOT NULL
                UNION
                SELECT * FROM (
                    SELECT patient, order_id FROM dynrd_not_given
                    EXCEPT
                    SELECT patient, order_alias FROM treatments WHERE stage IN ('dispensed', 'given')))
            SELECT rowid FROM {table} WHERE stage = 'cancelled'
            UNION
            SELECT rowid FROM {table} WHERE stage = 'ordered' AND (patient, order_id) IN answers
            UNION
            SELECT rowid FROM {table} WHERE stage = 'ordered' AND (patient, order_alias) IN answers
            """;

    /// <summary>Lets an order's codes find the doses that replace it, which may have only a name.</summary>
    public static void HandDownCodes(SqliteConnection db)
    {
        const string IsDose = "stage IN ('dispensed', 'given') AND treatments.order_id IS NOT NULL";
        if (!db.ExecuteScalar<bool>($"SELECT EXISTS (SELECT 1 FROM treatments WHERE {IsDose})"))
            return;
        db.Run(
            $"""
            UPDATE treatments SET order_codings = NULL WHERE order_codings IS NOT NULL;
            WITH orders AS (
                SELECT patient, order_id, order_alias,
                       concat(system, '|', replace(code, ' ', '_'), ' ' || codings) AS codings
                FROM treatments WHERE stage IN ('ordered', 'cancelled')),
            by_id AS MATERIALIZED (
                SELECT patient, order_id, group_concat(codings, ' ' ORDER BY codings) AS codings
                FROM (SELECT patient, order_id, codings FROM orders WHERE order_id IS NOT NULL
                      UNION
                      SELECT patient, order_alias, codings FROM orders WHERE order_alias IS NOT NULL)
                GROUP BY patient, order_id)
            UPDATE treatments SET order_codings = by_id.codings FROM by_id
            WHERE {IsDose} AND by_id.patient = treatments.patient AND by_id.order_id = treatments.order_id
            """
        );
    }

    /// <summary>The note on the orders that were set aside, if there are any.</summary>
    public static Note? SetAside(SqliteConnection db)
    {
        string table = RecordKind.Treatments.Superseded;
        (long cancelled, long answered) = db.QuerySingle<(long, long)>(
            $"""
            SELECT count(*) FILTER (WHERE stage = 'cancelled'), count(*) FILTER (WHERE stage = 'ordered')
            FROM {table} WHERE rowid IN ({Answered(table)})
            """
        );
        return cancelled + answered == 0 ? null : RecordNotes.OrdersSetAside(cancelled, answered);
    }
}
