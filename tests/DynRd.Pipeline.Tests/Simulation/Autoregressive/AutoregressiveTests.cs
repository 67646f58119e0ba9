using System.Text.Json;
using CsCheck;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Autoregressive;
using MathNet.Numerics.Statistics;

namespace DynRd.Pipeline.Tests.Simulation.Autoregressive;

public class AutoregressiveTests
{
    [Theory]
    [InlineData("0", "0.5", 1.7674, 0.08132, 0.04601)]
    [InlineData("0", "0.8", 3.0761, 0.30404, 0.09884)]
    [InlineData("0", "1", 4.4386, 1.04317, 0.23503)]
    [InlineData("1", "0.5", 1.7217, 0.09357, 0.05435)]
    [InlineData("1", "0.8", 2.8380, 0.36762, 0.12953)]
    [InlineData("1", "1", 4.3282, 1.14003, 0.26340)]
    public void The_oracle_gives_the_true_values(
        string drift,
        string gamma,
        double effect,
        double outcome,
        double treatments
    )
    {
        string command = $"oracle autoregressive --drift {drift} --gamma {gamma} --format json";
        JsonElement row = Tool.Run(command.Split(' ')).Json[0];
        Near.Equal(effect, row.GetProperty("effect").GetDouble(), 1e-4);
        Near.Equal(outcome, row.GetProperty("outcome_per_cutoff_unit").GetDouble(), 1e-4);
        Near.Equal(treatments, row.GetProperty("treatments_per_cutoff_unit").GetDouble(), 1e-4);
    }

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(0.5, 1.768, 1.768)]
    [InlineData(0.8, 3.291, 3.276)]
    [InlineData(1, 6.786, 6.435)]
    public void The_oracle_gives_the_other_methods_targets(double gamma, double naive, double recursive)
    {
        Truth truth = Oracle(new(), gamma);
        Near.Equal(1, truth.StaticTarget);
        Near.Equal(naive, truth.NaiveTarget, 1e-3);
        Near.Equal(recursive, truth.RecursiveTarget, 1e-3);
    }

    [Theory]
    [InlineData(0.7, 0.2, 0, 110)]
    [InlineData(1, 0, -0.2, 110)]
    [InlineData(0.1, 0.9, -0.1, 103)]
    public void The_oracle_is_what_moving_the_simulators_cutoff_does(
        double above,
        double below,
        double curvature,
        double cutoff
    )
    {
        const int Units = 100_000;
        const double Gamma = 0.9;
        const double Step = 0.5;
        var model = new AutoregressiveModel
        {
            Periods = 5,
            Cutoff = cutoff,
            Drift = 0.5,
            Strength = 0.3,
            TakeUpAbove = above,
            TakeUpBelow = below,
            Curvature = curvature,
        };
        Drawn[] lower = Drawn.From(model with { Cutoff = cutoff - Step, Curvature = 0 }, Units);
        Drawn[] upper = Drawn.From(model with { Cutoff = cutoff + Step, Curvature = 0 }, Units);
        void Check(double expected, Func<Drawn, double> value)
        {
            double[] slopes = new double[Units];
            for (int row = 0; row < lower.Length; row++)
            {
                slopes[row / model.Periods] +=
                    Math.Pow(Gamma, lower[row].Period) * (value(lower[row]) - value(upper[row])) / (2 * Step);
            }

            double error = slopes.StandardDeviation() / Math.Sqrt(Units);
            Assert.InRange(error, 0, 0.03 * Math.Abs(expected));
            Assert.Equal(expected, slopes.Mean(), 4 * error);
        }

        Truth truth = Oracle(model, Gamma);
        Check(truth.OutcomePerCutoffUnit, row => model.Outcome(row.Running, -row.Outcome));
        Check(truth.TreatmentsPerCutoffUnit, row => row.Treatment);
    }

    [Fact]
    public void The_true_effect_follows_a_change_of_scale() =>
        Gen.Select(Gen.Double[0.01, 100], Gen.Double[-1000, 1000], Gen.Double[-0.95, 0.95], Gen.Double[0, 1])
            .Sample(
                (scale, mean, persistence, gamma) =>
                {
                    var model = new AutoregressiveModel
                    {
                        Periods = 4,
                        Cutoff = 105,
                        Persistence = persistence,
                        Drift = 1,
                    };
                    AutoregressiveModel scaled = model with
                    {
                        Mean = mean,
                        Cutoff = mean + 5 * scale,
                        Noise = 4 * scale,
                        Drift = scale,
                    };
                    Near.Equal(scale * Oracle(model, gamma).Effect!.Value, Oracle(scaled, gamma).Effect, 1e-6);
                },
                seed: "0000000000001",
                iter: 15,
                threads: 1
            );

    [Fact]
    public void Sorting_moves_its_share_across_the_cutoff()
    {
        var model = new AutoregressiveModel { Periods = 1 };
        (Drawn Clean, Drawn Sorted)[] rows =
        [
            .. Drawn.From(model, 100_000).Zip(Drawn.From(model with { Faults = new() { Sorting = 0.3 } }, 100_000)),
        ];
        (Drawn Clean, Drawn Sorted)[] moved = [.. rows.Where(row => row.Clean.Running != row.Sorted.Running)];
        Assert.DoesNotContain(moved, row => row.Sorted is not { Running: > 108 and < 110, Treatment: 0 });
        Assert.Equal(0.3, (double)moved.Length / rows.Count(row => row.Clean.Running is >= 110 and < 112), 0.03);
    }

    [Fact]
    public void The_rule_acts_on_rounded_and_heaped_readings()
    {
        Drawn[] rows = Drawn.From(
            new AutoregressiveModel
            {
                Faults = new() { Round = 1, Heaping = 0.25 },
            },
            5000
        );
        Assert.DoesNotContain(rows, row =>
            !double.IsInteger(row.Running) || row.Treatment != (row.Running >= 110 ? 1 : 0)
        );
        Assert.Equal(0.25 + 0.75 / 5, rows.Average(row => row.Running % 5 == 0 ? 1.0 : 0), 0.01);
    }

    [Fact]
    public void Units_leave_at_the_chances_given()
    {
        Drawn[] rows = Drawn.From(
            new AutoregressiveModel
            {
                Faults = new() { Dropout = 0.05, DropoutTreated = 0.2 },
            },
            20_000
        );
        double Leaving(double treatment) =>
            rows.Zip(rows.Skip(1))
                .Where(pair => pair.First.Period < 11 && pair.First.Treatment == treatment)
                .Average(pair => pair.Second.Period == 0 ? 1.0 : 0);
        Assert.Equal(0.05, Leaving(0), 0.003);
        Assert.Equal(0.24, Leaving(1), 0.015);
    }

    private static Truth Oracle(AutoregressiveModel model, double gamma) =>
        new AutoregressiveOracle(model, CancellationToken.None).At([gamma])[0];
}
