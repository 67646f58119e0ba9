using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Coverage;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Simulation.Coverage;

public class CoverageTests
{
    private const string Paper = "--kernel uniform --vcov cr0 --bandwidth paper --interval conventional";
    private const string Small =
        "autoregressive --units 300,400 --gamma 0.5,1 --method dynamic,static,naive --interval conventional,robust";

    // With 200 replications, coverage of 94.5% has a standard error of 1.6 points.
    [Theory]
    [InlineData(0, 8.026, 1.545)]
    [InlineData(1, 6.065, 1.499)]
    public void A_slice_of_tables_1_and_2(int drift, double dynamicWidth, double staticWidth)
    {
        JsonElement rows = Coverage(
            $"autoregressive --drift {drift} --units 1000 --replications 200 --gamma 0.8 "
                + $"--method dynamic,static {Paper}"
        ).Json;
        Assert.InRange(Number(rows[0], "coverage"), 0.895, 0.99);
        Near.Equal(dynamicWidth, Number(rows[0], "median_width"), 0.15);
        Assert.InRange(Number(rows[1], "target_coverage"), 0.895, 0.99);
        Assert.InRange(Number(rows[1], "coverage"), 0, 0.05);
        Near.Equal(staticWidth, Number(rows[1], "median_width"), 0.05);
        Assert.Equal((1, 0, 0), (Number(rows[1], "target"), Number(rows[0], "failures"), Number(rows[1], "failures")));
    }

    [Fact]
    public void A_slice_of_table_3_is_narrower_with_the_patient_type()
    {
        JsonElement rows = Coverage(
            $"glucose --units 200 --days 2 --replications 40 --oracle-units 1000 --gamma 0.99 {Paper}",
            "--patients",
            TestFiles.Shared("data/glucose"),
            "--variant",
            "plain:",
            "--variant",
            "typed: --factors patient_type",
            "--variant",
            "history: --history"
        ).Json;
        Assert.All(rows.EnumerateArray(), row => Assert.InRange(Number(row, "coverage"), 0.825, 1));
        Assert.InRange(Number(rows[1], "median_width") / Number(rows[0], "median_width"), 0.1, 0.6);
        Assert.True(Number(rows[2], "median_width") < Number(rows[0], "median_width"));
    }

    [Fact]
    public void Rejection_rates_show_a_fault_that_the_clean_model_lacks()
    {
        const string Checked = "autoregressive --units 4000 --gamma 0.8 --replications 10 --diagnostics";
        JsonElement clean = Coverage(Checked).Json[0];
        JsonElement faulty = Coverage($"{Checked} --sorting 0.5 --dropout-treated 0.3").Json[0];
        foreach (string check in new[] { "density", "attrition" })
        {
            Assert.InRange(Number(clean, $"{check}_rejection_rate"), 0, 0.3);
            Assert.Equal((1, 0), (Number(faulty, $"{check}_rejection_rate"), Number(faulty, $"{check}_not_evaluated")));
        }
    }

    [Theory]
    [InlineData("autoregressive --take-up-above 0.8 --dropout 0.1", "--cutoff 110 --treatment treatment")]
    [InlineData("glucose --days 1", "--cutoff 150")]
    public void A_stored_seed_gives_the_same_estimate_through_simulate_and_estimate(string model, string columns)
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("runs.db");
        string panel = folder.PathOf("panel.csv");
        string options = model.StartsWith("glucose", StringComparison.Ordinal)
            ? "--gamma 0.9 --factors patient_type"
            : "--gamma 0.9 --history";
        JsonElement row = Coverage($"{model} --units 500 --replications 1 {options}", "--db", path).Json[0];
        using SqliteConnection connection = Database.Open(path);
        long seed = connection.QuerySingle<long>("SELECT seed FROM dynrd_replications");
        Tool.Run([.. $"simulate {model} --units 500 --seed {seed} --out".Split(' '), panel]).Succeeded();
        JsonElement estimate = Tool.Run(["estimate", panel, .. $"{columns} {options} --format json".Split(' ')])
            .Json.GetProperty("estimates")[0];
        Near.Equal(Number(estimate, "estimate"), Number(row, "mean_estimate"), 1e-7);
        Near.Equal(Number(estimate, "std_error"), Number(row, "median_std_error"), 1e-7);
    }

    [Fact]
    public void Threads_do_not_change_the_result() =>
        Assert.Equal(
            Coverage($"{Small} --replications 9 --threads 1").Succeeded().Output,
            Coverage($"{Small} --replications 9 --threads 4").Output
        );

    [Fact]
    public void A_variant_gives_what_its_options_give_alone()
    {
        JsonElement both = Coverage(
            $"{Small} --replications 5",
            "--variant",
            "first: --history",
            "--variant",
            $"paper: {Paper}"
        ).Json;
        JsonElement alone = Coverage(
            $"autoregressive --units 400 --gamma 1 --method naive --replications 5 {Paper}"
        ).Json[0];
        JsonElement within = both[both.GetArrayLength() - 1];
        Assert.Equal(2 * (12 + 6), both.GetArrayLength());
        Assert.Equal(alone.GetRawText(), within.GetRawText().Replace("\"paper\"", "null", StringComparison.Ordinal));
    }

    [Fact]
    public void Failures_are_counted_and_explained()
    {
        ToolResult result = Coverage(
            "autoregressive --units 20 --gamma 1 --method naive --bandwidth 0.01 --replications 6"
        );
        Assert.Equal((6, 0), (Number(result.Json[0], "failures"), Number(result.Json[0], "coverage")));
        Assert.Equal(JsonValueKind.Null, result.Json[0].GetProperty("median_width").ValueKind);
        Assert.Contains("failed in up to 6 replications at 20 units", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_summary_counts_every_replication()
    {
        var trial = new Trial(Method.Dynamic, 1, Interval.WeakRatio);
        Trial[] trials =
        [
            trial with
            {
                Estimate = 2,
                CiLower = 1,
                CiUpper = 3,
                Checks = new() { ["density"] = DiagnosticStatus.Warn },
            },
            trial with
            {
                Estimate = 7,
                CiLower = 5,
                CiUpper = 9,
                Checks = new() { ["density"] = DiagnosticStatus.Pass },
            },
            trial with
            {
                Estimate = 6,
                ExcludedLower = -1,
                ExcludedUpper = 1,
                Checks = new() { ["density"] = DiagnosticStatus.NotEvaluated },
            },
            trial with
            {
                Failure = "No rows.",
            },
        ];
        var variant = new Variant(null, new() { Gamma = [1] }, [Interval.WeakRatio]);
        CoverageRow row = CoverageRow
            .Summarise(variant, 10, [.. trials.Select(one => new[] { one })], [new Truth(1, 110, 12, 4, 2)])
            .Single();
        Assert.Equal(
            (0.5, 0.25, 0.75, 4.0, 5.0),
            (row.Coverage, row.ErrorOf(row.Coverage), row.Power, row.MedianWidth, row.MeanEstimate)
        );
        Assert.Equal((1, 1, new CheckRate(0.25, 2)), (row.Failures, row.Unbounded, row.Checks["density"]));
    }

    [Fact]
    public void The_static_method_needs_no_gamma()
    {
        JsonElement row = Coverage("autoregressive --method static --replications 3").Json[0];
        Assert.Equal((JsonValueKind.Null, 1), (row.GetProperty("coverage").ValueKind, Number(row, "target")));
    }

    [Theory]
    [InlineData("--interval", "narrow", "--interval must be any of")]
    [InlineData("--factors", "patient_type", "which the glucose model has")]
    [InlineData("--variant", "--kernel uniform", "a name, a colon and options")]
    [InlineData("--variant", "a: --kernel round", "In the variant 'a': --kernel must be one of")]
    [InlineData("--variant", "a: --drift 1", "In the variant 'a': Unrecognized")]
    public void Bad_options_are_explained(string option, string value, string message)
    {
        ToolResult result = Coverage("autoregressive --gamma 1", option, value);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    private static ToolResult Coverage(string words, params string[] more) =>
        Tool.Run(["coverage", .. words.Split(' '), .. more, "--format", "json"]);

    private static double Number(JsonElement row, string field) => row.GetProperty(field).GetDouble();
}
