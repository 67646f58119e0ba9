using DynRd.Statistics;
using static DynRd.Sql.Tests.Records.Visits;

namespace DynRd.Sql.Tests.Records;

/// <summary>What must hold of leads, adjustment and weighting on any records.</summary>
public sealed class RecordsPropertyTests
{
    private static readonly EstimateOptions Everything = Weighted with
    {
        Methods = AllMethods,
        Covariates = ["covariate"],
        Lags = 3,
        Diagnostics = true,
    };

    [Theory]
    [InlineData(1, Gaps.Weight, 1, 1000)]
    [InlineData(2, Gaps.Weight, 0, -90)]
    [InlineData(3, Gaps.Weight, 2, 1e5)]
    [InlineData(4, Gaps.Carry, 1, 90)]
    [InlineData(5, Gaps.Truncate, 0, 1000)]
    public void Adding_a_constant_to_the_outcome_changes_nothing_under_adjust(
        int seed,
        Gaps gaps,
        int lead,
        double shift
    )
    {
        EstimateOptions options = Everything with { Gaps = gaps, OutcomeLead = lead, FollowUp = FollowUp.Adjust };
        List<TestRow> rows = WithMissed(seed);

        AnalysisResult shifted = Run(rows.Select(row => row with { Outcome = row.Outcome + shift }), options);

        AssertSame(Run(rows, options), shifted, relative: 1e-6);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    public void With_nothing_missing_weight_equals_adjust(int seed, int lead)
    {
        EstimateOptions options = Everything with { OutcomeLead = lead, History = true, By = "site" };

        AnalysisResult adjusted = Run(Complete(seed), options with { Gaps = null, FollowUp = FollowUp.Adjust });

        AssertSame(adjusted, Run(Complete(seed), options));
    }

    [Theory]
    [InlineData(1, Gaps.Weight, 1)]
    [InlineData(2, Gaps.Weight, 0)]
    [InlineData(3, Gaps.Zero, 2)]
    [InlineData(4, Gaps.Carry, 1)]
    [InlineData(6, Gaps.Zero, 0)]
    [InlineData(5, Gaps.Truncate, 1)]
    public void A_missed_period_may_be_an_empty_row_or_no_row(int seed, Gaps gaps, int lead)
    {
        const string Emptied = """
            SELECT unit, period, running, outcome, iif(outcome IS NULL, NULL, treatment) AS treatment,
                iif(outcome IS NULL, NULL, covariate) AS covariate, iif(outcome IS NULL, NULL, site) AS site
            FROM panel
            """;
        EstimateOptions options = Everything with
        {
            Gaps = gaps,
            OutcomeLead = lead,
            Factors = ["site"],
            History = true,
            FollowUp = FollowUp.Adjust,
        };
        List<TestRow> rows = WithMissed(seed);

        AnalysisResult leftOut = Run(rows, options, "SELECT * FROM panel WHERE outcome IS NOT NULL");

        AssertSame(leftOut, Run(rows, options));
        AssertSame(leftOut, Run(rows, options, Emptied));
    }

    [Fact]
    public void A_period_treated_without_a_visit_keeps_the_covariates_of_the_one_before()
    {
        const string Emptied = """
            SELECT unit, period, running, outcome, treatment,
                iif(outcome IS NULL, NULL, covariate) AS covariate, iif(outcome IS NULL, NULL, site) AS site
            FROM panel
            """;
        EstimateOptions options = Everything with { OutcomeLead = 0, Factors = ["site"] };
        List<TestRow> rows =
        [
            .. WithMissed(seed: 1).Select(row => double.IsNaN(row.Outcome) ? row with { Treatment = 1 } : row),
        ];

        AssertSame(Run(rows, options), Run(rows, options, Emptied));
    }

    [Fact]
    public void A_covariate_that_is_empty_only_with_the_outcome_is_predicted_alike_in_any_order_of_rows()
    {
        TestRow Empty(TestRow row) => row with { Outcome = double.NaN, Covariate = double.NaN };
        EstimateOptions options = Weighted with { OutcomeLead = 0, Covariates = ["covariate"] };
        List<TestRow> rows = [.. Complete(seed: 1).Select(row => (row.Unit + row.Period) % 4 == 0 ? Empty(row) : row)];

        AnalysisResult reordered = Run(
            rows.Select(row => row with { Unit = 1000 - row.Unit }).OrderBy(row => row.Unit),
            options
        );

        AssertSame(Run(rows, options), reordered);
    }

    [Theory]
    [InlineData(1, Gaps.Weight, 1, null, Rule.Ge)]
    [InlineData(2, Gaps.Weight, 0, FollowUp.Count, Rule.Gt)]
    [InlineData(3, Gaps.Weight, 2, null, Rule.Gt)]
    [InlineData(4, Gaps.Carry, 1, FollowUp.Adjust, Rule.Ge)]
    [InlineData(5, Gaps.Zero, 0, FollowUp.Adjust, Rule.Ge)]
    [InlineData(6, Gaps.Truncate, 1, null, Rule.Ge)]
    public void The_SQL_and_array_sources_agree(int seed, Gaps gaps, int lead, FollowUp? followUp, Rule rule)
    {
        EstimateOptions options = Everything with
        {
            Gaps = gaps,
            OutcomeLead = lead,
            FollowUp = followUp,
            Rule = rule,
            Factors = ["site"],
            History = true,
            By = "site",
        };

        // Rounding makes ties, whose side the window query must not lose.
        List<TestRow> rows =
        [
            .. WithMissed(seed, units: 2500).Select(row => row with { Running = Math.Round(row.Running, 2) }),
        ];

        AnalysisResult arrays = Analysis.Run(
            TestPanel.Source(rows, covariates: true, bySite: true, options: options),
            options
        );

        AssertSame(arrays, Run(rows, options));
    }

    [Theory]
    [InlineData(1, Gaps.Zero, 1)]
    [InlineData(2, Gaps.Carry, 1)]
    [InlineData(3, Gaps.Truncate, 2)]
    public void A_lead_gives_what_a_shifted_table_gives(int seed, Gaps gaps, int lead)
    {
        string shifted = $"""
            SELECT a.unit, a.period, a.running, a.treatment, b.outcome
            FROM panel a JOIN panel b ON b.unit = a.unit AND b.period = a.period + {lead}
            """;
        EstimateOptions options = Weighted with { Gaps = gaps, Methods = AllMethods, OutcomeLead = 0 };

        AnalysisResult led = Run(WithMissed(seed), options with { OutcomeLead = lead });

        AssertSame(Run(WithMissed(seed), options, shifted), led);
    }

    [Fact]
    public void With_a_lead_the_history_holds_no_outcome_from_after_the_decision()
    {
        // Each treatment raises all later outcomes by 2. A history that held the next outcome, as last period's shifted
        // one is, would explain that effect away.
        var random = new Random(1);
        List<TestRow> rows = new TestPanel(3000, 5, Seed: 1).Rows();
        for (int i = 0; i < rows.Count; i++)
        {
            double earlier =
                rows[i].Period == 0 ? 10 * rows[i].Covariate : rows[i - 1].Outcome + 2 * rows[i - 1].Treatment;
            rows[i] = rows[i] with { Outcome = earlier + 0.1 * random.NextDouble() };
        }

        EstimateOptions options = TestPanel.Options with
        {
            Methods = [Method.Static],
            OutcomeLead = 2,
            Bandwidth = 0.5,
        };
        Estimate plain = Run(rows, options).Estimates[0];
        Estimate withHistory = Run(rows, options with { History = true }).Estimates[0];

        Assert.True(withHistory.StdError < plain.StdError / 2);
        Assert.InRange(withHistory.Effect, 1.5, 2.3);
    }

    [Fact]
    public void A_subgroup_is_weighted_as_a_panel_of_its_own()
    {
        List<TestRow> rows = WithMissed(seed: 1, units: 2100);

        IReadOnlyList<Estimate> bySite = Run(rows, Weighted with { By = "site" }).Estimates;

        Near.SameEstimate(Run(rows, Weighted).Estimates[0], bySite[0], relative: 1e-7);
        Estimate alone = Run(rows.Where(row => row.Site == 1), Weighted).Estimates[0];
        Near.SameEstimate(alone with { Subgroup = "1" }, bySite[2], relative: 1e-7);
    }

    [Theory]
    [InlineData(0.0, 2)]
    [InlineData(0.8, 2)]
    [InlineData(1.0, 20)]
    public void The_adjusted_lags_sum_to_the_adjusted_jump(double gamma, int lags)
    {
        Estimate estimate = Run(WithMissed(seed: 1), Weighted with { Gamma = [gamma], Lags = lags }).Estimates[0];

        Near.Equal(estimate.OutcomeJump, estimate.Lags.Sum(lag => Math.Pow(gamma, lag.Lag) * lag.OutcomeJump), 1e-7);
    }

    [Theory]
    [InlineData(0.2, Decision.TreatMore)]
    [InlineData(5, Decision.TreatFewer)]
    public void Where_lower_is_better_a_negated_outcome_gives_the_same_decision(double cost, Decision expected)
    {
        EstimateOptions options = Weighted with { OutcomeLead = 0, Cost = cost };
        List<TestRow> rows = Complete(seed: 1, units: 4000);

        Estimate higher = Run(rows, options).Estimates[0];
        Estimate lower = Run(
            rows.Select(row => row with { Outcome = -row.Outcome }),
            options with
            {
                Better = Better.Lower,
            }
        ).Estimates[0];

        Assert.Equal((expected, expected), (higher.Decision, lower.Decision));
        Near.Equal(-higher.Effect, lower.Effect);
        Assert.Equal(higher.Advice!.Replace("a higher", "a lower"), lower.Advice);
    }
}
