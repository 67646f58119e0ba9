using System.Text.Json;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

public sealed class PanelStudyTests
{
    /// <summary>The estimate is of another table, since these few patients could not carry one.</summary>
    private static readonly string Steps = $"""
        database = "study.db"

        [[load]]
        files = "omop"
        settle = 0

        [[load]]
        files = '{TestFiles.InRepository("tests/Fixtures/balanced.csv")}'
        table = "balanced"
        settle = 0

        [[estimate]]
        table = "balanced"
        running = "z"
        outcome = "y"
        cutoff = 110
        gamma = 0.8
        diagnostics = false

        [[panel]]
        name = "p"
        running_code = "101"
        treatment_code = "201"
        every = "year"

        """;

    private static readonly string[] Records =
    [
        "1 born 1997-01-01; 1 enrolled 2014-06-01 2020-12-31; 1 stay 2016-02-27 2016-03-05",
        "1 z 2015-03-01 1; 1 z 2016-03-01 2; 1 z 2017-03-01 3; 1 z 2018-03-01 4; 1 z 2019-03-01 5",
        "1 drug 2016-09-01 2016-12-31; 1 drug 2017-01-10 2018-01-31; 1 stroke 2018-06-01; 1 stroke 2019-06-01",
        "2 born 1960-01-01; 2 enrolled 2010-01-01 2020-12-31; 2 cancer 2012-01-01; 2 z 2015-03-01 6",
    ];

    [Theory]
    [InlineData("--recurrent", "recurrent = true")]
    [InlineData("--with age,sex", "with = ['age', 'sex']")]
    [InlineData("--with age,sex", "with = 'age,sex'")]
    [InlineData("--min-age 19", "min_age = 19")]
    [InlineData("--max-age 19", "max_age = 19")]
    [InlineData("--eligible untreated", "eligible = 'untreated'")]
    [InlineData("--exclude-prior Cancer", "exclude_prior = ['302']")]
    [InlineData("--washout 1year", "washout = '1year'")]
    [InlineData("--treatment-within 90day", "treatment_within = '90day'")]
    [InlineData("--treatment-counts starts", "treatment_counts = 'starts'")]
    [InlineData("--treatment-counts exposure", "treatment_counts = 'exposure'")]
    [InlineData("--until reading", "until = 'reading'")]
    [InlineData("--per stay", "per = 'stay'")]
    public void An_option_changes_the_panel_in_the_same_way_as_a_flag_and_as_a_key(string flag, string key)
    {
        const string Flags = "--outcome-event Stroke --treatment-code Drug --every year";
        using var chart = new Chart(Records);
        chart.Panel(Flags).Succeeded();
        string[] without = chart.Rows();
        chart.Panel($"{Flags} {flag}").Succeeded();

        Assert.NotEqual(without, chart.Rows());
        Assert.Equal(chart.Rows(), Run(chart, $"outcome_event = '301'\n{key}"));
    }

    [Theory]
    [InlineData("condition_occurrence", "2012-01-01", "2016-01-01")]
    [InlineData("observation_period", "2020-12-31", "2019-12-31")]
    [InlineData("person", "1997", "1987")]
    public void A_change_to_any_table_of_the_extract_makes_the_panel_again(string table, string old, string corrected)
    {
        const string Keys = "outcome_event = '301'\nexclude_prior = '302'\nwith = 'age'";
        using var chart = new Chart(Records);
        string[] before = Run(chart, Keys);

        string file = chart.Clinic.Folder.PathOf($"omop/{table}.csv");
        File.WriteAllText(file, File.ReadAllText(file).Replace(old, corrected, StringComparison.Ordinal));

        Assert.NotEqual(before, Run(chart, Keys));
    }

    [Fact]
    public void Potassium_repletion_runs_from_one_study_file_on_the_mimic_demo()
    {
        using var clinic = new Clinic();
        string study = clinic.Folder.Write(
            "study.toml",
            $"""
            database = "clinic.db"

            [[load]]
            files = '{TestFiles.Shared("data/mimic")}'
            settle = 0

            [[panel]]
            name = "p"
            running_code = "50971"
            outcome_code = "50971"
            treatment_code = ["MICROK10", "KCL*"]
            treatment_within = "6h"
            per = "stay"
            every = "day"
            with = ["age", "sex"]

            [[estimate]]
            table = "p"
            cutoff = 4.0
            rule = "lt"
            treatment = "treatment"
            outcome_lead = 1
            gaps = "weight"
            covariates = ["age", "sex"]
            gamma = 0.8
            """
        );

        JsonElement estimate = Tool.Run("run", study, "--format", "json").Json.GetProperty("estimates")[0];

        const string Stays = "SELECT count(DISTINCT stay), count(DISTINCT patient) FROM readings WHERE code = '50971'";
        const string RepletedBelow = """
            SELECT avg(treatment) FILTER (WHERE running < 4) > 2 * avg(treatment) FILTER (WHERE running >= 4) FROM p
            """;
        Assert.Equal(clinic.Row(Stays), clinic.Row("SELECT count(DISTINCT unit), count(DISTINCT patient) FROM p"));
        Assert.Equal("1", clinic.Row(RepletedBelow));
        Assert.True(double.IsFinite(estimate.GetProperty("estimate").GetDouble()));
    }

    private static string[] Run(Chart chart, string keys)
    {
        Tool.Run("run", chart.Clinic.Folder.Write("study.toml", Steps + keys)).Succeeded();
        return chart.Clinic.Rows($"ATTACH '{chart.Clinic.Folder.PathOf("study.db")}' AS study; SELECT * FROM study.p");
    }
}
