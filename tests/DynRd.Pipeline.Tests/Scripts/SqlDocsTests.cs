using System.Text.Json;
using DynRd.Pipeline.Storage;
using DynRd.Sql;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Scripts;

public sealed class SqlDocsTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Clinic => folder.PathOf("clinic.db");

    [Fact]
    public void Each_example_prints_what_the_page_shows()
    {
        Tool.Run("load", Clinic, TestFiles.InRepository("data/checkups.csv"), "--table", "checkups").Succeeded();
        string script = "";
        foreach ((string language, string text) in Examples.Of("sql.md"))
        {
            script += language == "sql" ? text : "";
            if (language != "text")
                continue;
            Assert.Equal(text, Tool.RunWithInput(script, "sql", Clinic, "--read-only").Succeeded().Output);
            script = "";
        }

        Assert.Empty(script);
    }

    [Theory]
    [InlineData(WorkedPanel.Balanced)]
    [InlineData(WorkedPanel.Ragged)]
    public void The_steps_the_function_the_library_and_the_command_agree(string name)
    {
        var panel = WorkedPanel.Named(name);
        Tool.Run("load", Clinic, panel.File, "--table", "visits").Succeeded();
        JsonElement inSql = Tool.Run(
            "sql",
            Clinic,
            panel.Script + "SELECT estimate, std_error FROM direct UNION ALL SELECT * FROM result",
            "--format",
            "json"
        ).Json;
        IEnumerable<string> flags = JsonElement
            .Parse(panel.Options)
            .EnumerateObject()
            .Select(option => $"--{option.Name}={option.Value}");
        JsonElement command = Tool.Run(["estimate", panel.File, .. flags, "--format", "json"])
            .Json.GetProperty("estimates")[0];
        using SqliteConnection db = Database.OpenAsItIs(Clinic);
        Estimate library = db.EstimateTable(
            "visits",
            OptionsJson.Read(panel.Options),
            null,
            TestContext.Current.CancellationToken
        ).Estimates[0];

        Near.Equal(panel.Estimate, library.Effect);
        Near.Equal(panel.StdError, library.StdError);
        foreach (JsonElement row in new[] { inSql[0], inSql[1], command })
        {
            Near.Equal(library.Effect, row.GetProperty("estimate").GetDouble(), relative: 1e-11);
            Near.Equal(library.StdError, row.GetProperty("std_error").GetDouble(), relative: 1e-11);
        }
    }

    public void Dispose() => folder.Dispose();
}
