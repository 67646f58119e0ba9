using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Tests.Estimation;

public class FaultTests
{
    private static readonly List<TestRow> Rows = new TestPanel(300, 4, 1).Rows();

    [Fact]
    public void A_treatment_that_does_not_jump_is_refused() =>
        AssertRefused(Rows.Select(row => row with { Treatment = 1 }), "does not jump");

    [Fact]
    public void An_empty_side_of_the_window_is_refused() =>
        AssertRefused(
            Rows.Where(row => row.Running is < 0 or > 0.5),
            "treated side of the window has no rows",
            bandwidth: 0.4
        );

    [Fact]
    public void A_side_with_one_unit_is_refused() =>
        AssertRefused(
            new TestPanel(30, 40, 1).Rows().Where(row => row.Running < 0 || row.Unit == 0),
            "only one unit",
            bandwidth: 2
        );

    [Fact]
    public void Too_few_distinct_values_for_a_bandwidth_rule_are_refused() =>
        AssertRefused(
            Rows.Select(row => row with { Running = Math.Clamp(Math.Floor(row.Running), -3, 2) }),
            "only 3 distinct values"
        );

    [Fact]
    public void One_value_on_a_side_makes_a_singular_fit() =>
        AssertRefused(
            Rows.Select(row => row with { Running = Math.Floor(row.Running) + 0.5 }),
            "singular",
            bandwidth: 1
        );

    [Fact]
    public void A_weak_treatment_jump_is_a_warning()
    {
        var random = new Random(1);
        List<TestRow> weak = [.. Rows.Select(row => row with { Treatment = random.Next(2) })];

        Assert.Contains("weak-treatment-jump", Codes(TestPanel.Source(weak)));
        Assert.Empty(Codes(TestPanel.Source(Rows)));
    }

    [Theory]
    [InlineData(Kernel.Triangular)]
    [InlineData(Kernel.Uniform)]
    public void An_automatic_window_is_widened_until_each_side_weighs_five_values(Kernel kernel)
    {
        IEnumerable<TestRow> coarse = new TestPanel(3000, 4, 1)
            .Rows()
            .Select(row =>
                row with
                {
                    Running = Math.Floor(2 * row.Running),
                    Outcome = row.Outcome + 9 * row.Running * Math.Abs(row.Running),
                }
            );

        AnalysisResult result = Analysis.Run(TestPanel.Source(coarse), TestPanel.Options with { Kernel = kernel });

        Assert.Equal(kernel == Kernel.Uniform ? 5 : 6, result.Estimates[0].Bandwidth);
        Assert.Contains(result.Warnings, warning => warning.Code == "bandwidth-widened");
    }

    [Fact]
    public void A_collinear_covariate_is_dropped_and_named()
    {
        List<TestRow> rows = [.. Rows.Select(row => row with { Covariate = 2000 + row.Period })];

        AnalysisResult result = Analysis.Run(TestPanel.Source(rows, covariates: true), TestPanel.Options);

        Assert.EndsWith(
            ": covariate, covariate times the horizon.",
            Assert.Single(result.Warnings, w => w.Code == "collinear-covariates").Message,
            StringComparison.Ordinal
        );
        Near.SameEstimate(
            TestPanel.Estimate(Rows.Select(row => row with { Covariate = 0 }), covariates: true),
            result.Estimates[0]
        );
    }

    [Fact]
    public void A_covariate_recorded_after_the_decision_is_a_warning() =>
        Assert.Contains(
            "covariate-jump",
            Codes(
                TestPanel.Source(
                    Rows.Select(row => row with { Covariate = row.Covariate + 2 * row.Treatment }),
                    covariates: true
                )
            )
        );

    [Fact]
    public void Treatment_on_the_other_side_than_the_rule_says_is_a_warning() =>
        Assert.Contains(
            "negative-treatment-jump",
            Codes(TestPanel.Source(Rows.Select(row => row with { Treatment = 1 - row.Treatment })))
        );

    [Fact]
    public void A_few_units_that_hold_nearly_all_the_weight_are_a_warning()
    {
        IEnumerable<TestRow> late = Rows.Select(row => row with { Unit = row.Unit + 10, Period = row.Period + 40 });

        Assert.Contains("few-units", Codes(TestPanel.Source(new TestPanel(10, 44, 1).Rows().Concat(late))));
    }

    private static IEnumerable<string> Codes(IPanelSource source) =>
        Analysis.Run(source, TestPanel.Options).Warnings.Select(warning => warning.Code);

    private static void AssertRefused(IEnumerable<TestRow> rows, string words, double? bandwidth = null) =>
        Assert.Contains(
            words,
            Assert
                .ThrowsAny<DynRdException>(() =>
                    TestPanel.Estimate(rows, TestPanel.Options with { Bandwidth = bandwidth })
                )
                .Message,
            StringComparison.Ordinal
        );
}
