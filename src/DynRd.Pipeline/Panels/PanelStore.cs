using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels;

/// <summary>Keeps each panel's description in its database, for any later report on it.</summary>
internal static class PanelStore
{
    private const string Table = "dynrd_panels";

    /// <summary>A database that no load or study has brought up to this version keeps none.</summary>
    public static void Save(SqliteConnection db, PanelDescription panel)
    {
        if (!db.HasTable(Table))
            return;

        // Replacing the row would move it, and another study of this database would take that for a change.
        db.Execute(
            $"""
            INSERT INTO {Table} (name, description, totals) VALUES (@Name, @json, @totals)
            ON CONFLICT DO UPDATE SET description = @json, totals = @totals
            """,
            new
            {
                panel.Name,
                json = JsonSerializer.Serialize(panel),
                totals = TotalsOf(db, panel),
            }
        );
    }

    /// <summary>Null unless the table is a panel whose rows, readings and outcomes are as they were made.</summary>
    public static PanelDescription? Find(SqliteConnection db, string name)
    {
        if (!db.HasTable(Table))
            return null;

        const string Query = $"SELECT description, totals FROM {Table} WHERE name = @name";
        (string? json, string totals) = db.QuerySingleOrDefault<(string?, string)>(Query, new { name });
        PanelDescription? panel = json is null ? null : JsonSerializer.Deserialize<PanelDescription>(json);
        return panel is not null && TotalsOf(db, panel) == totals ? panel : null;
    }

    /// <summary>Those of the tables that <see cref="Find"/> finds. Null stands for a query.</summary>
    public static PanelDescription[] FindAll(SqliteConnection db, IEnumerable<string?> tables) =>
        [.. tables.OfType<string>().Distinct().Select(table => Find(db, table)).OfType<PanelDescription>()];

    /// <summary>Null if the table or one of the columns that a description is about is gone.</summary>
    private static string? TotalsOf(SqliteConnection db, PanelDescription panel)
    {
        string[] described = ["unit", "running", "outcome", panel.PatientColumn];
        if (described.Except(db.Query<string>("SELECT name FROM pragma_table_info(@Name)", new { panel.Name })).Any())
            return null;
        return db.ExecuteScalar<string>(
            $"""
            SELECT json_array(count(*), count(running), total(running), count(outcome), total(outcome))
            FROM main.{SqlText.Name(panel.Name)}
            """
        );
    }
}
