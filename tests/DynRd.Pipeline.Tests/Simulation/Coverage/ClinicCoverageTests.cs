using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Simulation.Coverage;

public class ClinicCoverageTests
{
    private const string Clinic = "clinic --gamma 0.8 --oracle-units 20000";
    private const string Columns =
        "--unit patient --period year --running hba1c --treatment drug --outcome egfr --cutoff 6 --gamma 0.8";

    private static readonly string[] Analyses =
    [
        "--outcome-lead 1 --gaps weight",
        "--outcome-lead 1 --gaps zero",
        "--outcome-lead 1 --gaps carry",
        "--outcome-lead 1 --gaps truncate",
        "--outcome-lead 1 --gaps weight --covariates age --history",
        "--outcome-lead 1 --gaps weight --follow-up count",
        "--outcome-lead 0 --gaps carry --follow-up adjust --covariates age",
    ];

    public static MatrixTheoryData<string, string> Cases => new(["clinic", "clinic --visits-only"], Analyses);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_stored_seed_gives_the_same_estimate_through_simulate_and_estimate(string model, string analysis)
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("runs.db");
        string panel = folder.PathOf("panel.csv");
        string run = $"{model} --gamma 0.8 --oracle-units 100 --units 1500 --replications 1 {analysis}";
        JsonElement row = Coverage(run, "--db", path).Json[0];
        using SqliteConnection connection = Database.Open(path);
        long seed = connection.QuerySingle<long>("SELECT seed FROM dynrd_replications");
        Tool.Run([.. $"simulate {model} --units 1500 --seed {seed} --out".Split(' '), panel]).Succeeded();

        JsonElement result = Tool.Run(["estimate", panel, .. $"{Columns} {analysis} --format json".Split(' ')]).Json;
        JsonElement estimate = result.GetProperty("estimates")[0];
        Near.Equal(Number(estimate, "estimate"), Number(row, "mean_estimate"), 1e-7);
        Near.Equal(Number(estimate, "std_error"), Number(row, "median_std_error"), 1e-7);
        Near.Equal(Number(estimate, "bandwidth"), Number(row, "median_bandwidth"), 1e-7);
        bool isWarned = result
            .GetProperty("warnings")
            .GetRawText()
            .Contains("informative-gaps", StringComparison.Ordinal);
        Assert.Equal(
            isWarned,
            row.TryGetProperty("informative_gaps_rate", out JsonElement rate) && rate.GetDouble() == 1
        );
    }

    [Fact]
    public void The_defaults_are_next_years_outcome_and_weighted_gaps_on_any_threads()
    {
        const string Small = $"{Clinic} --units 500 --replications 4";
        Assert.Equal(
            Coverage($"{Small} --outcome-lead 1 --gaps weight --follow-up adjust --threads 1").Succeeded().Output,
            Coverage($"{Small} --threads 3").Output
        );
    }

    // With 40 replications, the mean estimate has a standard error of 0.26.
    [Fact]
    public void Weighting_finds_the_effect_where_carrying_is_wide_and_warned()
    {
        JsonElement rows = Coverage(
            $"{Clinic} --units 2500 --replications 40",
            "--variant",
            "weight:",
            "--variant",
            "carry: --gaps carry"
        ).Json;
        Assert.InRange(Number(rows[0], "bias"), -0.8, 0.8);
        Assert.InRange(Number(rows[0], "coverage"), 0.85, 1);
        Assert.InRange(Number(rows[0], "median_width") / Number(rows[1], "median_width"), 0, 0.2);
        Assert.Equal(JsonValueKind.Null, rows[0].GetProperty("informative_gaps_rate").ValueKind);
        Assert.InRange(Number(rows[1], "informative_gaps_rate"), 0.8, 1);
    }

    [Theory]
    [InlineData("random")]
    [InlineData("all")]
    public void Other_visits_are_seldom_warned(string visits)
    {
        JsonElement row = Coverage($"{Clinic} --visits {visits} --gaps carry --replications 20").Json[0];
        Assert.InRange(Number(row, "informative_gaps_rate"), 0, 0.05);
    }

    [Fact]
    public void Each_lead_is_set_against_its_own_truth()
    {
        JsonElement rows = Coverage(
            $"{Clinic} --units 300 --replications 1",
            "--variant",
            "0: --outcome-lead 0",
            "--variant",
            "1: --outcome-lead 1"
        ).Json;
        Assert.NotEqual(Number(rows[0], "truth"), Number(rows[1], "truth"));
        foreach (JsonElement row in rows.EnumerateArray())
        {
            string oracle = $"oracle clinic --gamma 0.8 --units 20000 --outcome-lead {row.GetProperty("variant")}";
            JsonElement truth = Tool.Run([.. oracle.Split(' '), "--format", "json"]).Json[0];
            Assert.Equal(Number(truth, "effect"), Number(row, "truth"));
        }
    }

    [Fact]
    public void A_resumed_run_keeps_the_rate_of_the_note()
    {
        const string Carried = $"{Clinic} --gaps carry --replications 4";
        using var folder = new TempFolder();
        string first = Coverage(Carried, "--db", folder.PathOf("runs.db")).Succeeded().Output;
        ToolResult resumed = Coverage(Carried, "--db", folder.PathOf("runs.db"));
        Assert.Contains("came from the database", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(first, resumed.Output);
    }

    [Fact]
    public void A_sample_of_one_patient_is_a_failure() =>
        Assert.Equal(5, Number(Coverage($"{Clinic} --units 1 --visits-only --replications 5").Json[0], "failures"));

    [Theory]
    [InlineData("clinic --visits some", "--visits must be one of informative, random, all")]
    [InlineData("clinic --covariates egfr", "--covariates can name only age")]
    [InlineData("clinic --outcome-lead 2", "--outcome-lead must be 0 or 1")]
    [InlineData("autoregressive --outcome-lead 1", "--outcome-lead")]
    [InlineData("autoregressive --dropout 0.1 --follow-up adjust", "--follow-up")]
    [InlineData("glucose --gaps weight", "--gaps")]
    public void Options_that_a_model_has_no_truth_for_are_refused(string words, string message)
    {
        ToolResult result = Coverage($"{words} --gamma 1");
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    private static ToolResult Coverage(string words, params string[] more) =>
        Tool.Run(["coverage", .. words.Split(' '), .. more, "--format", "json"]);

    private static double Number(JsonElement row, string field) => row.GetProperty(field).GetDouble();
}
