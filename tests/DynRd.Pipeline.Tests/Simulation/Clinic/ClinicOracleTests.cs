using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace DynRd.Pipeline.Tests.Simulation.Clinic;

public class ClinicOracleTests
{
    // An independent implementation gives 4.725, with a Monte Carlo error of 0.002.
    [Fact]
    public void The_effect_is_the_independent_one()
    {
        JsonElement truth = Oracle("--gamma 0.8 --units 300000").Json[0];
        Assert.Equal(4.725, Number(truth, "effect"), tolerance: 0.02);
        Assert.InRange(Number(truth, "std_error"), 0.004, 0.008);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 2)]
    public void Without_a_future_every_target_is_the_drugs_own_gain(int lead, double gain)
    {
        JsonElement truth = Oracle($"--gamma 0 --units 2000 --outcome-lead {lead}").Json[0];
        foreach (string field in new[] { "effect", "static_target", "naive_target", "recursive_target" })
            Assert.Equal(gain, Number(truth, field), tolerance: 1e-9);
    }

    [Fact]
    public void A_lead_that_skips_part_of_the_effect_is_refused() =>
        Assert.Equal(2, Tool.Run("oracle", "clinic", "--gamma", "0.8", "--outcome-lead", "2").ExitCode);

    // One dose adds 2 a year later. In the year after, 85% of that is left, and lower sugar adds 0.5 × 0.15.
    [Fact]
    public void The_recursive_target_is_the_effect_of_one_dose_while_followed()
    {
        const double Gamma = 0.01;
        const double StillFollowed = 0.92;
        double target = Number(Oracle($"--gamma {Gamma} --units 100000").Json[0], "recursive_target");
        Assert.Equal(StillFollowed * (0.85 * 2 + 0.5 * 0.15), (target - 2) / Gamma, tolerance: 0.04);
    }

    [Fact]
    public void The_error_is_the_spread_over_seeds()
    {
        JsonElement[] truths =
        [
            .. Enumerable.Range(1, 40).Select(seed => Oracle($"--gamma 0.8 --units 3000 --seed {seed}").Json[0]),
        ];
        double spread = truths.Select(truth => Number(truth, "effect")).StandardDeviation();
        Assert.InRange(spread / truths.Average(truth => Number(truth, "std_error")), 0.7, 1.3);
    }

    [Fact]
    public void The_kind_of_visits_changes_the_truth_and_neither_threads_nor_rows_do()
    {
        const string Common = "--gamma 0.8 --units 70000";
        string truth = Oracle($"{Common} --threads 1").Output;
        Assert.Equal(truth, Oracle($"{Common} --threads 3 --visits-only").Output);
        Assert.NotEqual(truth, Oracle($"{Common} --visits all").Output);
    }

    private static ToolResult Oracle(string words) =>
        Tool.Run(["oracle", "clinic", .. words.Split(' '), "--format", "json"]).Succeeded();

    private static double Number(JsonElement row, string field) => row.GetProperty(field).GetDouble();
}
