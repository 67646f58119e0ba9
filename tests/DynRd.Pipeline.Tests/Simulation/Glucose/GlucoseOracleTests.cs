using System.Text.Json;
using MathNet.Numerics.Statistics;

namespace DynRd.Pipeline.Tests.Simulation.Glucose;

public class GlucoseOracleTests
{
    [Fact]
    public void The_oracle_matches_the_authors()
    {
        double[] authors = [0, 11.2, 13.5, 15.0, 15.9, 16.8];
        string patients = TestFiles.Shared("data/glucose");

        JsonElement rows = Oracle("--figures --cutoff 150 --days 4 --units 3000", "--patients", patients);

        double[] effects = [.. rows.EnumerateArray().Select(row => row.GetProperty("effect").GetDouble())];
        Assert.Equal(authors.Length, effects.Length);
        Assert.All(authors.Zip(effects), pair => Near.Equal(pair.First, pair.Second, 0.1));
    }

    [Fact]
    public void The_oracles_error_is_its_spread_over_seeds()
    {
        static JsonElement Run(int seed) => Oracle($"--gamma 1 --days 1 --units 200 --seed {seed}")[0];
        JsonElement[] runs = [.. Enumerable.Range(1, 60).Select(Run)];
        IEnumerable<double> Values(string field) => runs.Select(run => run.GetProperty(field).GetDouble());

        Near.Equal(Values("effect").StandardDeviation(), Values("std_error").Average(), 0.3);
        Near.Equal(
            Values("outcome_per_cutoff_unit").StandardDeviation(),
            Values("outcome_per_cutoff_unit_std_error").Average(),
            0.3
        );
    }

    [Fact]
    public void A_cell_of_the_oracles_grid_is_the_same_alone_and_on_any_threads()
    {
        JsonElement grid = Oracle("--gamma 0.9,1 --days 1,2 --cutoff 150,160 --units 100 --threads 3");
        JsonElement alone = Oracle("--gamma 1 --days 1 --cutoff 160 --units 100 --threads 1");

        Assert.Equal(8, grid.GetArrayLength());
        Assert.Equal(alone[0].GetRawText(), grid[3].GetRawText());
    }

    private static JsonElement Oracle(string words, params string[] more) =>
        Tool.Run(["oracle", "glucose", "--format", "json", .. words.Split(' '), .. more]).Json;
}
