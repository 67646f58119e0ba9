using System.Text.Json;

namespace DynRd.Pipeline.Tests.Estimates;

/// <summary>The options for real records reach every host, and a cache never changes their answer.</summary>
public sealed class RecordsCommandTests : IDisposable
{
    private const string Columns =
        "--unit patient --period year --running hba1c --outcome egfr --treatment drug --cutoff 6 --format json";

    private static readonly string Clinic = TestFiles.InRepository("tests/Fixtures/clinic.csv");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--outcome-lead 1 --gaps weight")]
    [InlineData("--outcome-lead 1 --gaps truncate")]
    [InlineData("--gaps carry --follow-up adjust")]
    public void A_kept_file_gives_what_a_fresh_one_gives(string options)
    {
        string db = folder.PathOf("kept.db");
        Estimate($"--gamma 0.8 --gaps zero --db {db}");
        Estimate($"--gamma 0.8 {options} --db {db}");

        string again = Estimate($"--gamma 0.8,0.5 --kernel uniform --diagnostics {options} --db {db}").Output;

        Assert.Equal(Estimate($"--gamma 0.8,0.5 --kernel uniform --diagnostics {options}").Output, again);
    }

    [Theory]
    [InlineData("zero")]
    [InlineData("carry")]
    [InlineData("truncate")]
    public void Without_a_lead_the_jump_in_coming_next_year_is_still_found(string rule)
    {
        JsonElement first = Estimate($"--gamma 0.8 --gaps {rule}").Json.GetProperty("warnings")[0];

        Assert.Equal("informative-gaps", first.GetProperty("code").GetString());
    }

    [Fact]
    public void A_second_lead_is_found_however_much_patients_differ()
    {
        const string Shifted =
            "SELECT patient, year, hba1c, drug, lead(egfr) OVER (PARTITION BY patient ORDER BY year) AS egfr "
            + "FROM clinic";
        string csv = folder.PathOf("clinic.csv");
        string db = folder.PathOf("clinic.db");
        Tool.Run("simulate", "clinic", "--units", "10000", "--out", csv).Succeeded();
        Tool.Run("load", db, csv).Succeeded();
        string[] options = $"{Columns} --gamma 0.8 --outcome-lead 1 --gaps weight".Split(' ');

        Assert.Contains("baseline-jump", Tool.Run(["estimate", db, "--query", Shifted, .. options]).Succeeded().Output);
        Assert.DoesNotContain(
            "baseline-jump",
            Tool.Run(["estimate", db, "--table", "clinic", .. options]).Succeeded().Output
        );
    }

    [Fact]
    public void A_study_and_SQL_take_the_same_options_as_the_command()
    {
        const string Options = """
            {"unit": "patient", "period": "year", "running": "hba1c", "outcome": "egfr", "treatment": "drug",
             "cutoff": 6, "gamma": 0.8, "outcome_lead": 1, "gaps": "weight",
             "follow_up": "adjust", "better": "lower", "cost": 1}
            """;
        IEnumerable<string> keys = JsonDocument
            .Parse(Options)
            .RootElement.EnumerateObject()
            .Select(key => $"{key.Name} = {key.Value.GetRawText()}");
        File.Copy(Clinic, folder.PathOf("clinic.csv"));
        string study = folder.Write(
            "study.toml",
            $"""
            database = "clinic.db"
            [[load]]
            files = "clinic.csv"
            table = "clinic"
            settle = 0
            [[estimate]]
            table = "clinic"
            {string.Join('\n', keys)}
            """
        );

        JsonElement command = Estimate("--gamma 0.8 --outcome-lead 1 --gaps weight --better lower --cost 1").Json;
        JsonElement run = Tool.Run("run", study, "--format", "json").Json;
        string query = $"SELECT * FROM dynrd_estimate('clinic', '{Options}')";
        JsonElement sql = Tool.Run("sql", folder.PathOf("clinic.db"), query, "--format", "json").Json[0];

        double expected = command.GetProperty("estimates")[0].GetProperty("estimate").GetDouble();
        foreach (JsonElement estimate in new[] { run.GetProperty("estimates")[0], sql })
        {
            Near.Equal(expected, estimate.GetProperty("estimate").GetDouble());
            Assert.Equal("treat-fewer", estimate.GetProperty("decision").GetString());
        }
    }

    private static ToolResult Estimate(string options) =>
        Tool.Run(["estimate", Clinic, .. $"{Columns} {options}".Split(' ')]).Succeeded();
}
