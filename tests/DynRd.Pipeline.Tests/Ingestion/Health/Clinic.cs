using System.Globalization;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Ingestion.Health;

/// <summary>A folder and a database of their own, for one test of extracts or panels.</summary>
internal sealed class Clinic : IDisposable
{
    public const string SyntheaHeader = "DATE,PATIENT,ENCOUNTER,CODE,DESCRIPTION,VALUE,UNITS,TYPE\n";

    public TempFolder Folder { get; } = new();

    public string Db => Folder.PathOf("clinic.db");

    /// <summary>A FHIR observation on one line. Single quotes stand for double ones.</summary>
    public static string Observation(
        string id,
        object value,
        string more = "",
        string when = "'effectiveDateTime':'2020-03-01'",
        string patient = "Patient/p"
    ) =>
        Json(
            FormattableString.Invariant(
                $$$"""
                {'resourceType':'Observation','id':'{{{id}}}','code':{'coding':[{'system':'http://loinc.org',
                'code':'2339-0'}]},
                'subject':{'reference':'{{{patient}}}'},{{{when}}},{{{more}}}'valueQuantity':{'value':{{{value}}},
                'unit':'mg/dL'}}
                """
            )
        );

    public static string Json(string text) => text.Replace('\'', '"').ReplaceLineEndings("") + "\n";

    public ToolResult Load(params string[] args) => Tool.Run(["load", Db, .. args]);

    public ToolResult LoadText(string name, string text, params string[] args) =>
        Load([Folder.Write(name, text), .. args]);

    /// <summary>The rows of a query, with bars between cells.</summary>
    public string[] Rows(string sql)
    {
        using SqliteConnection database = Database.OpenAsItIs(Db);
        using SqliteCommand command = database.CreateCommand();
        command.CommandText = sql;
        using SqliteDataReader reader = command.ExecuteReader();
        var rows = new List<string>();
        while (reader.Read())
        {
            rows.Add(
                string.Join(
                    '|',
                    Enumerable
                        .Range(0, reader.FieldCount)
                        .Select(i => Convert.ToString(reader[i], CultureInfo.InvariantCulture))
                )
            );
        }

        return [.. rows];
    }

    public string Row(string sql) => Assert.Single(Rows(sql));

    public void Dispose() => Folder.Dispose();
}
