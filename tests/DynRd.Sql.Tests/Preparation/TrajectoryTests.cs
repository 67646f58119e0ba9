using DynRd.Statistics;

namespace DynRd.Sql.Tests.Preparation;

public class TrajectoryTests
{
    private const string Gappy = "(1, 0, 1, 8), (1, 1, -1, NULL), (1, 2, -1, 4), (1, 4, 1, 16), (1, 5, 1, NULL)";

    private static readonly EstimateOptions Options = new() { Cutoff = 0, Gamma = [0.5] };

    [Theory]
    [InlineData(Gaps.Zero, "0:8/10* 1:0/4 2:4/8 4:16/16*", 4)]
    [InlineData(Gaps.Carry, "0:8/14.5* 1:8/13 2:4/10 (3:4/12) 4:16/16*", 4)]
    [InlineData(Gaps.Truncate, "0:8/8*", 1)]
    public void Each_rule_for_gaps_does_what_it_says_and_leaves_a_note(Gaps gaps, string expected, long rows)
    {
        using var panel = new ScratchPanel(Gappy);

        var (units, summary) = panel.Trajectories(Options with { Gaps = gaps });

        Assert.Equal([expected], units);
        Assert.Equal((rows, 5L), (summary.Shape.Rows, summary.RowsRead));
        Assert.Equal(["empty-last-outcomes", "gaps"], summary.Notes.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData(Rule.Ge, "0:0/0 1:0/0* 2:0/0*")]
    [InlineData(Rule.Gt, "0:0/0 1:0/0 2:0/0*")]
    [InlineData(Rule.Le, "0:0/0* 1:0/0* 2:0/0")]
    [InlineData(Rule.Lt, "0:0/0* 1:0/0 2:0/0")]
    public void The_rule_says_where_a_tie_falls(Rule rule, string expected) =>
        AssertUnits("(1, 0, 4, 0), (1, 1, 5, 0), (1, 2, 6, 0)", Options with { Cutoff = 5, Rule = rule }, expected);

    [Fact]
    public void An_ineligible_row_still_counts_in_the_future_sum() =>
        AssertUnits(
            "(1, 0, 1, 1), (1, 1, NULL, 2), (1, 2, -9e999, 4), (1, 3, -1, 8)",
            Options,
            "0:1/4* (1:2/6) (2:4/8) 3:8/8"
        );

    [Theory]
    [InlineData(Origin.Unit, "0:2/2")]
    [InlineData(Origin.Calendar, "3:2/2")]
    public void A_late_entrant_starts_at_zero_or_at_its_place_in_the_calendar(Origin origin, string late) =>
        AssertUnits(
            "(1, 2000, 1, 1), (1, 2002, 1, 2), (2, 2006, -1, 2)",
            Options with
            {
                Origin = origin,
            },
            "0:1/2* 1:2/2*",
            late
        );

    [Theory]
    [InlineData("year", "'2019-12-31'", "'2020-01-01'", 1)]
    [InlineData("year", "2018", "2020", 2)]
    [InlineData("quarter", "'2020-03-31'", "'2020-10-01'", 3)]
    [InlineData("month", "'2020-01'", "'2020-03'", 2)]
    [InlineData("week", "'2024-01-07'", "'2024-01-08'", 1)]
    [InlineData("day", "'2024-03-01T23:30:00-05:00'", "'2024-03-02 00:10'", 1)]
    // The clocks went back between these two: the wall shows the same time, and an hour has passed.
    [InlineData("30min", "'2024-11-03T01:30:00-04:00'", "'2024-11-03T01:30:00-05:00'", 2)]
    [InlineData("visit", "'2001-01-01'", "'2024-05-05T10:00:00Z'", 1)]
    [InlineData("0.1", "0", "0.3", 3)]
    public void Periods_are_counted_in_the_length_given(string every, string first, string second, int later) =>
        AssertUnits(
            $"(1, {second}, -1, 0), (1, {first}, 1, 0)",
            Options with
            {
                Every = every,
                Gaps = Gaps.Zero,
            },
            $"0:0/0* {later}:0/0"
        );

    [Fact]
    public void Outcomes_with_nothing_to_carry_and_units_left_empty_are_dropped_with_a_note()
    {
        using var panel = new ScratchPanel("(1, 0, 1, NULL), (1, 1, -1, 3), (2, 0, 1, NULL)");

        var (units, summary) = panel.Trajectories(Options with { Gaps = Gaps.Carry });

        Assert.Equal(["0:3/3"], units);
        Assert.Equal(
            ["empty-last-outcomes", "empty-first-outcomes", "units-dropped"],
            summary.Notes.Select(warning => warning.Code)
        );
    }

    [Theory]
    [InlineData(
        Gappy,
        "There are 2 gaps in panel, in 1 of 1 unit (the first at rowid 2). "
            + "A missing outcome cannot be summed: choose --gaps"
    )]
    [InlineData(
        "('SECRET', 1, 1, 1), ('b', 1, -1, 1), ('SECRET', 1, 1, 1)",
        "3 rows but 2 distinct (the first pair at rowid 1 and rowid 3)"
    )]
    [InlineData("(1, 0, 1, 1), (1, 1, 'SECRET', 1)", "at rowid 2, column running holds text where a number belongs")]
    [InlineData("(1, 0, 1, 1), (1, 1, '1,5', 1)", "at rowid 2, column running holds text")]
    [InlineData("(1, 0, 1, x'00')", "at rowid 1, column outcome holds text")]
    [InlineData("(1, 0, 1, 9e999)", "column outcome is infinite")]
    [InlineData("(1, 0, 9e999, 1)", "column running is infinite on the treated side")]
    [InlineData("(NULL, 0, 1, 1)", "column unit is empty")]
    [InlineData("(1, NULL, 1, 1)", "column period is empty")]
    [InlineData("(1, 0.5, 1, 1)", "is not a whole number")]
    [InlineData("(1, '2020-01-01', 1, 1)", "holds dates. Say how long a period is with --every")]
    [InlineData("(1, 'SECRET', 1, 1)", "is neither a number nor a date")]
    [InlineData("(1, 0, 1, 1), (1, 1, -1, 1), (1, 5000000, 1, 1)", "more than 1,000,000 steps")]
    [InlineData(
        "(1, 0, 3, 1), (2, 0, 7.5, 1)",
        "leaves no row of panel on the untreated side: column running runs from 3 to 7.5"
    )]
    [InlineData("(1, 0, NULL, 1)", "Column running of panel is empty in every row")]
    [InlineData("(1, 0, 1, NULL), (2, 0, -1, NULL)", "No trajectory in panel has an outcome")]
    public void Bad_rows_are_refused_by_place_and_cause_without_their_values(string values, string words)
    {
        using var panel = new ScratchPanel(values);

        string message = Assert.Throws<DynRdException>(() => panel.Run(Options)).Explanation.CommandLine;

        Assert.Contains(words, message, StringComparison.Ordinal);
        Assert.DoesNotContain("SECRET", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "SELECT unit, period, running AS fbs, outcome FROM panel",
        "no column 'running' (for --running) in the query. Name one of its columns: unit, period, fbs, outcome."
    )]
    [InlineData("SELECT * FROM panel WHERE 0", "There are no rows in the query")]
    [InlineData("SELECT * FROM panel WHERE unit IS NOT :skip", "has the parameter :skip")]
    [InlineData("SELECT * FROM nowhere", "Could not read the query: no such table: nowhere")]
    [InlineData("SELECT * FROM panel); DROP TABLE panel; SELECT (1", "more than one statement")]
    public void A_bad_query_is_explained(string query, string words)
    {
        using var panel = new ScratchPanel(Gappy);

        Assert.Contains(
            words,
            Assert.Throws<DynRdException>(() => panel.Run(Options, query)).Explanation.CommandLine,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_empty_treatment_and_a_covariate_of_mixed_kinds_are_refused()
    {
        using var panel = new ScratchPanel("(1, 0, 1, 1), (1, 1, -1, 1)");
        const string Query = "SELECT *, nullif(period, 1) AS taken, iif(period, 'n/a?', 61) AS age FROM panel";

        Assert.Contains(
            "column taken is empty in 1 row",
            Assert
                .Throws<DynRdException>(() => panel.Run(Options with { Treatment = "taken" }, Query))
                .Explanation.CommandLine,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "row 2, column age mixes numbers and text",
            Assert
                .Throws<DynRdException>(() => panel.Run(Options with { Covariates = ["age"] }, Query))
                .Explanation.CommandLine,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("('P1', 0, 1, 1), ('p1', 1, -1, 1)", "lookalike-unit-ids")]
    [InlineData("('P1', 0, 1, 1), ('P1 ', 1, -1, 1)", "lookalike-unit-ids")]
    [InlineData("(7, 0, 1, 1), ('007', 1, -1, 1)", "lookalike-unit-ids")]
    [InlineData("(7, 0, 1, 1), (70, 1, -1, 1)", null)]
    [InlineData("(1, 202011, 1, 1), (1, 202012, -1, 1), (1, 202101, 1, 1)", "sparse-periods")]
    [InlineData("(1, 0, 5.699999809, 1), (2, 0, 5.699999809, 1), (3, 0, 9, 1)", "near-ties")]
    [InlineData("(1, 0, 5.699999809, 1), (2, 0, 5.69999981, 1), (3, 0, 9, 1)", null)]
    [InlineData("(1, 0, 1, 5), (2, 0, -1, -999), (3, 0, 2, 7)", "missing-value-code")]
    [InlineData("(1, 0, 1, 500), (2, 0, -1, 999), (3, 0, 2, 1200)", null)]
    public void What_may_be_a_fault_of_the_data_gets_a_note(string values, string? code)
    {
        using var panel = new ScratchPanel(values);
        EstimateOptions options = Options with
        {
            Gaps = Gaps.Zero,
            Cutoff = values.Contains("5.69", StringComparison.Ordinal) ? 5.7 : 0,
        };

        Assert.Equal(
            code,
            panel.Trajectories(options).Summary.Notes.SingleOrDefault(warning => warning.Code != "gaps")?.Code
        );
    }

    [Fact]
    public void A_blank_row_is_the_same_as_no_row() =>
        AssertUnits(
            "(1, 0, 1, 1), (1, 1, NULL, NULL), (1, 2, -1, 4)",
            Options with
            {
                Gaps = Gaps.Zero,
            },
            "0:1/2* 2:4/4"
        );

    private static void AssertUnits(string values, EstimateOptions options, params string[] expected)
    {
        using var panel = new ScratchPanel(values);
        Assert.Equal(expected, panel.Trajectories(options).Units);
    }
}
