using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>The indexes and triggers that the SQL steps of studies have put on loaded tables.</summary>
internal static class StepObjects
{
    private const string Query = """
        SELECT DISTINCT present.type, present.name
        FROM dynrd_study_state AS state,
             json_each(iif(json_valid(state.content), state.content, '{}'), '$.Made') AS made
        JOIN main.sqlite_schema AS present ON present.sql = made.value ->> 'Sql'
        WHERE state.step = 'shape' AND present.type IN ('index', 'trigger') AND present.tbl_name = @table COLLATE NOCASE
        """;

    /// <summary>They would refuse or change rows that a new database takes. The steps make them again.</summary>
    public static void DropFrom(SqliteConnection db, IEnumerable<string> tables)
    {
        foreach (string table in tables)
        {
            foreach ((string type, string name) in db.Query<(string, string)>(Query, new { table }))
                db.Run($"DROP {type} main.{SqlText.Name(name)}");
        }
    }
}
