using CsCheck;
using DynRd.Statistics.Estimation;
using DynRd.Statistics.Fitting;

namespace DynRd.Statistics.Tests.Estimation;

public class InvarianceTests
{
    private static readonly List<TestRow> Ragged = new TestPanel(400, 6, 1) { IsRagged = true }.Rows();

    [Fact]
    public void Rescaling_the_running_variable_and_the_outcome_rescales_the_result_and_nothing_else() =>
        Gen.Select(Gen.Double[-6, 6], Gen.Double[-9, 9], Gen.Enum<Method>(), Gen.Enum<Kernel>())
            .SampleSeeded(
                (zPower, yPower, method, kernel) =>
                {
                    double z = Math.Pow(10, zPower);
                    double y = Math.Pow(10, yPower);
                    EstimateOptions options = TestPanel.Options with { Methods = [method], Kernel = kernel };
                    Estimate plain = TestPanel.Estimate(Ragged, options);

                    Estimate scaled = TestPanel.Estimate(
                        Ragged.Select(row => row with { Running = z * row.Running, Outcome = y * row.Outcome }),
                        options
                    );

                    Near.Equal(plain.Bandwidth, scaled.Bandwidth / z);
                    Near.Equal(plain.Effect, scaled.Effect / y);
                    Near.Equal(plain.StdError, scaled.StdError / y);
                    Assert.Equal(plain.RowsInWindow, scaled.RowsInWindow);
                }
            );

    [Fact]
    public void Outcomes_and_covariates_near_a_billion_lose_no_more_digits_than_storing_them_does()
    {
        // A double near 5 × 10⁹, as Γ is here, is held to about 10⁻⁶.
        List<TestRow> rows = new TestPanel(400, 6, 1).Rows();
        EstimateOptions options = TestPanel.Options with { Bandwidth = 1 };
        Estimate plain = TestPanel.Estimate(rows, options, covariates: true);

        Estimate shifted = TestPanel.Estimate(
            rows.Select(row => row with { Outcome = row.Outcome + 1e9, Covariate = row.Covariate + 1e9 }),
            options,
            covariates: true
        );

        Near.Equal(plain.Effect, shifted.Effect, absolute: 1e-6);
        Near.Equal(plain.StdError, shifted.StdError, absolute: 1e-6);
    }

    [Fact]
    public void Without_period_effects_a_covariates_zero_still_does_not_matter()
    {
        EstimateOptions options = TestPanel.Options with { NoPeriodEffects = true, Bandwidth = 1 };
        Estimate WithShift(double shift) =>
            new Estimator(
                new Panels.PanelView(
                    TestPanel.Source(
                        Ragged.Select(row => row with { Covariate = shift - row.Covariate }),
                        covariates: true
                    ),
                    () => block => block,
                    new(400, Ragged.Count, 6) { Covariates = [new("covariate")] }
                ),
                options
            ).Estimate(Method.Dynamic, 0.8);

        Near.SameEstimate(WithShift(0), WithShift(50));
    }

    [Fact]
    public void Fifteen_hundred_periods_at_one_half_neither_underflow_nor_drift()
    {
        List<TestRow> rows = new TestPanel(60, 1500, 1).Rows();
        EstimateOptions options = TestPanel.Options with { Gamma = [0.5], Bandwidth = 1.5 };

        Estimate all = TestPanel.Estimate(rows, options);
        Estimate start = TestPanel.Estimate(rows.Where(row => row.Period < 120), options);

        Near.Equal(start.Effect, all.Effect, relative: 1e-12);
        Near.Equal(start.StdError, all.StdError, relative: 1e-12);
        Assert.True(double.IsFinite(TestPanel.Estimate(rows, options with { Bandwidth = null }).StdError));
    }

    [Fact]
    public void The_future_sum_of_a_constant_is_exact_however_late_the_period()
    {
        Panels.DiscountedSum sum = default;
        for (int t = 1499; t >= 0; t--)
            Near.Equal(2 - Math.Pow(0.5, 1499 - t), sum.Add(1, t, 0.5), relative: 1e-15, absolute: 0);
    }

    [Fact]
    public void No_degenerate_panel_gives_NaN_or_anything_but_a_clear_error()
    {
        int estimated = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            double grid = random.GetItems([0.01, 0.25, 0.5, 1], 1)[0];
            double outcomes = random.GetItems([0, 1e-200, 1, 1, 1, 1e200], 1)[0];
            IEnumerable<TestRow> rows = new TestPanel(random.Next(1, 60), random.Next(1, 5), seed)
            {
                IsRagged = seed % 2 == 0,
            }
                .Rows()
                .Select(row =>
                    row with
                    {
                        Running = Math.Round(row.Running / grid) * grid,
                        Outcome = Math.Round(row.Outcome) * outcomes,
                    }
                );
            EstimateOptions options = TestPanel.Options with
            {
                Methods = [(Method)random.Next(4)],
                Gamma = [random.Next(3) / 2.0],
                Interval = (Interval)random.Next(4),
                Kernel = (Kernel)random.Next(3),
                Vcov = (Vcov)random.Next(4),
                Bandwidth = random.Next(3) == 0 ? 3 * random.NextDouble() : null,
                Diagnostics = true,
            };
            try
            {
                AnalysisResult result = Analysis.Run(
                    TestPanel.Source(rows, covariates: seed % 5 == 0, history: seed % 7 == 0),
                    options,
                    withPlots: true
                );
                object?[] values =
                [
                    .. ResultFields.Estimate.Select(field => field.Get(result.Estimates[0])),
                    .. result.Diagnostics.SelectMany(check =>
                        ResultFields.Diagnostic.Select(field => field.Get(check))
                    ),
                ];
                Assert.True(
                    values.OfType<double>().All(double.IsFinite),
                    $"Seed {seed} gave a number that is not finite."
                );
                Assert.DoesNotContain(values.OfType<string>(), text => text.Contains("NaN", StringComparison.Ordinal));
                estimated++;
            }
            catch (FitException fault)
            {
                Assert.DoesNotContain("NaN", fault.Message, StringComparison.Ordinal);
            }
        }

        Assert.InRange(estimated, 50, 250);
    }
}
