using DynRd.Sql.Preparation;
using DynRd.Sql.Sources;
using DynRd.Statistics;

namespace DynRd.Sql.Tests.Sources;

public class SqlSourceTests
{
    private static readonly List<TestRow> Rows = new TestPanel(3000, 9, 1) { IsRagged = true }.Rows();
    private static readonly EstimateOptions Options = TestPanel.Options with
    {
        Treatment = "treatment",
        Gaps = Gaps.Zero,
    };

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(5, true)]
    public void The_SQL_and_array_sources_agree_on_any_number_of_threads(int threads, bool adjusted)
    {
        EstimateOptions options = Options with
        {
            Methods = Enum.GetValues<Method>(),
            Gamma = [0.5, 1],
            Interval = Interval.Robust,
            Diagnostics = true,
        };
        if (adjusted)
        {
            options = options with
            {
                Covariates = ["covariate"],
                Factors = ["site"],
                History = true,
                By = "site",
                Gamma = [0.9],
            };
        }

        using var panel = new ScratchPanel(Rows);
        AnalysisResult expected = Analysis.Run(
            TestPanel.Source(Rows, adjusted, bySite: adjusted, options: options),
            options
        );

        AnalysisResult actual = panel.Run(options, threads: threads);

        Assert.Equal(adjusted ? 16 : 7, actual.Estimates.Count);
        Assert.All(expected.Estimates.Zip(actual.Estimates), pair =>
            Near.SameEstimate(pair.First, pair.Second, relative: 1e-8)
        );
        Assert.Equal(
            expected.Diagnostics.Select(check => check.Message),
            actual.Diagnostics.Select(check => check.Message)
        );
    }

    [Theory]
    [InlineData("SELECT * FROM panel ORDER BY outcome")]
    [InlineData("SELECT * FROM panel ORDER BY period, unit")]
    [InlineData("SELECT * FROM panel ORDER BY unit, period DESC")]
    [InlineData("SELECT * FROM panel ORDER BY unit = 7 AND period = 0, unit")]
    [InlineData("SELECT 'P' || unit AS Unit, period, running, outcome, treatment FROM panel")]
    [InlineData("SELECT 'P' || (unit * 7919 % 3001) AS unit, period, running, outcome, treatment FROM panel")]
    [InlineData(
        "SELECT (iif(unit % 2, 'p', 'P') || (unit / 2)) COLLATE NOCASE AS unit, period, running, "
            + "outcome, treatment FROM panel ORDER BY outcome"
    )]
    [InlineData(
        "SELECT unit + 9007199254740992 AS unit, 1990 + 3 * period + unit % 5 AS period, running, "
            + "outcome, treatment FROM panel"
    )]
    [InlineData(
        "SELECT unit, '' || period AS period, coalesce(running, 'NA') AS running, outcome, "
            + "' ' || treatment AS treatment FROM panel;"
    )]
    public void Row_order_and_the_names_of_units_and_periods_change_nothing(string query)
    {
        using var panel = new ScratchPanel(Rows);

        Near.SameEstimate(TestPanel.Estimate(Rows), panel.Run(Options, query).Estimates[0]);
    }

    [Fact]
    public void A_subgroup_may_first_appear_late_in_the_rows()
    {
        List<TestRow> rows =
        [
            .. new TestPanel(3000, 5, Seed: 1).Rows().Select(row => row with { Site = row.Unit / 1000 }),
        ];
        using var panel = new ScratchPanel(rows);

        AnalysisResult result = panel.Run(TestPanel.Options with { By = "site" });

        Assert.Equal([3000, 1000, 1000, 1000], result.Estimates.Select(estimate => estimate.Units));
    }

    [Fact]
    public void A_compound_key_a_cutoff_column_and_a_mirrored_rule_change_nothing()
    {
        using var panel = new ScratchPanel(Rows);
        EstimateOptions options = Options with
        {
            Unit = ["a", "b"],
            Cutoff = null,
            CutoffColumn = "limit",
            Rule = Rule.Le,
        };

        Estimate estimate = panel
            .Run(
                options,
                "SELECT unit % 11 AS a, unit / 11 AS b, period, site - running AS running, "
                    + "site AS `limit`, outcome, treatment FROM panel"
            )
            .Estimates[0];

        Near.SameEstimate(TestPanel.Estimate(Rows), estimate);
    }

    [Fact]
    public void A_stray_row_or_a_bad_cell_after_work_has_begun_is_still_seen()
    {
        using var panel = new ScratchPanel(Rows);
        const string Late =
            "SELECT unit, period, running, iif(unit = 2999, 'text', outcome) AS outcome, treatment FROM panel";

        Assert.Contains(
            "holds text",
            Assert.Throws<DynRdException>(() => panel.Run(Options, Late)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "1 row repeats",
            Assert
                .Throws<DynRdException>(() =>
                    panel.Run(Options, "SELECT * FROM panel UNION ALL SELECT * FROM panel WHERE rowid = 1")
                )
                .Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Fifteen_hundred_periods_agree_with_the_array_source()
    {
        List<TestRow> rows = new TestPanel(20, 1500, 1).Rows();
        using var panel = new ScratchPanel(rows);
        EstimateOptions options = TestPanel.Options with { Gamma = [0.5] };

        Near.SameEstimate(TestPanel.Estimate(rows, options), panel.Run(options).Estimates[0]);
    }

    [Fact]
    public void A_missing_covariate_is_counted_and_is_the_same_as_any_stand_in_beside_an_indicator()
    {
        using var panel = new ScratchPanel(Rows);
        const string Query =
            "SELECT *, iif(unit % 9, covariate, NULL) AS patchy, iif(unit % 9, covariate, "
            + "77) AS filled, unit % 9 = 0 AS absent FROM panel";

        AnalysisResult result = panel.Run(Options with { Covariates = ["patchy"] }, Query);

        Near.SameEstimate(
            panel.Run(Options with { Covariates = ["filled", "absent"] }, Query).Estimates[0],
            result.Estimates[0]
        );
        string count = Wording.Count(
            Rows.Count(row => row.Unit % 9 == 0 && !double.IsNaN(row.Running)),
            "eligible row"
        );
        Assert.Contains(result.Warnings, warning =>
            warning.Code == "missing-covariate" && warning.Message.Contains(count, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_text_covariate_becomes_indicators_with_one_for_empty_cells()
    {
        using var panel = new ScratchPanel(Rows);

        Estimate text = panel
            .Run(
                Options with
                {
                    Covariates = ["town"],
                },
                "SELECT *, nullif('town ' || site, 'town 1') AS town FROM panel"
            )
            .Estimates[0];

        Near.SameEstimate(panel.Run(Options with { Factors = ["site"] }).Estimates[0], text);
    }

    [Theory]
    [InlineData(Gaps.Zero)]
    [InlineData(Gaps.Carry)]
    public void Attrition_sees_visits_that_are_skipped_after_treatment(Gaps gaps)
    {
        List<TestRow> all = new TestPanel(1000, 8, 1).Rows();
        using var panel = new ScratchPanel(
            all.Where((row, i) => row.Period is 0 or 7 || row.Unit % 2 == 0 || all[i - 1].Treatment == 0)
        );

        AnalysisResult result = panel.Run(Options with { Gaps = gaps, Diagnostics = true });

        Assert.Equal(DiagnosticStatus.Fail, result.Diagnostics.Single(check => check.Name == "attrition").Status);
    }

    [Fact]
    public void Equal_distances_from_different_cutoffs_are_one_value()
    {
        using var panel = new ScratchPanel(Rows);
        const string Query =
            "SELECT unit, period, outcome, treatment, (57 + 8 * site) / 10.0 AS own, "
            + "(57 + 8 * site + round(4 * running)) / 10.0 AS running FROM panel";

        AnalysisResult result = panel.Run(
            Options with
            {
                Cutoff = null,
                CutoffColumn = "own",
                Bandwidth = 0.45,
                Diagnostics = true,
            },
            Query
        );

        Assert.Equal(4, result.Diagnostics.Single(check => check.Name == "mass-points").Statistic);
    }

    [Theory]
    [InlineData("read")]
    [InlineData("window")]
    [InlineData("solve")]
    public void Cancelling_stops_any_stage(string stage)
    {
        using var panel = new ScratchPanel(Rows);
        using var stop = new CancellationTokenSource();
        var control = new RunControl(stop.Token)
        {
            Threads = 2,
            Progress = (now, _) => (now == stage ? stop : null)?.Cancel(),
        };

        Assert.Throws<OperationCanceledException>(() =>
            PanelEstimator.Run(panel.Connection, PanelInput.Table(panel.Connection, "panel"), Options, control)
        );
        Assert.Equal(stage, control.Seconds.Keys.Last());
    }
}
