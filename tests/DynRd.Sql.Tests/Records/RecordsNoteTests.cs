using DynRd.Statistics;
using static DynRd.Sql.Tests.Records.Visits;

namespace DynRd.Sql.Tests.Records;

/// <summary>The traps of real records are named, and bad input is refused.</summary>
public sealed class RecordsNoteTests
{
    [Theory]
    [InlineData(Gaps.Zero, 0)]
    [InlineData(Gaps.Carry, 1)]
    [InlineData(Gaps.Truncate, 0)]
    [InlineData(Gaps.Truncate, 1)]
    public void Gaps_that_depend_on_treatment_are_the_first_note_and_random_ones_none(Gaps gaps, int lead)
    {
        EstimateOptions options = Weighted with { Gaps = gaps, OutcomeLead = lead };

        AnalysisResult informative = Run(WithMissed(seed: 1, afterTreatment: 0.95, units: 3000), options);
        AnalysisResult random = Run(WithMissed(seed: 1, afterTreatment: 0.7, units: 3000), options);

        Assert.Equal("informative-gaps", informative.Warnings[0].Code);
        Assert.Contains("Gaps = Gaps.Weight", informative.Warnings[0].Message, StringComparison.Ordinal);
        Assert.DoesNotContain("informative-gaps", random.Codes());
    }

    [Fact]
    public void Weighting_answers_that_note_and_says_how_many_outcomes_were_seen()
    {
        List<TestRow> rows = WithMissed(seed: 1, afterTreatment: 0.95, units: 3000);
        TestRow[] outcomes = [.. rows.Where(row => row.Period > 0)];

        AnalysisResult result = Run(rows, Weighted);

        Assert.DoesNotContain("informative-gaps", result.Codes());
        Attendance attendance = Assert.IsType<Attendance>(result.Attendance);
        Assert.Equal(outcomes.Length, attendance.Outcomes);
        Assert.Equal(outcomes.Count(row => !double.IsNaN(row.Outcome)), attendance.Seen);
        Assert.True(attendance.Own!.Treated > attendance.Own.Untreated + 0.1);
    }

    [Theory]
    [InlineData(Method.Dynamic)]
    [InlineData(Method.Naive)]
    public void Dropping_rows_is_not_taken_for_sorting(Method method)
    {
        EstimateOptions options = Weighted with { Methods = [method], Covariates = ["covariate"], Diagnostics = true };
        List<TestRow> rows = WithMissed(seed: 1, afterTreatment: 1, units: 12_000);
        double? Density(Gaps gaps) => Run(rows, options with { Gaps = gaps }).Diagnostics[0].Statistic;

        Near.Equal(Density(Gaps.Weight)!.Value, Density(Gaps.Truncate));
    }

    [Theory]
    [InlineData(null, 0, false)]
    [InlineData(Gaps.Carry, 0, true)]
    [InlineData(Gaps.Zero, 0, true)]
    [InlineData(Gaps.Carry, 1, false)]
    [InlineData(Gaps.Weight, 1, true)]
    public void Uneven_follow_up_gives_the_figure_that_adjusting_gives(Gaps? gaps, int lead, bool history)
    {
        EstimateOptions options = Weighted with
        {
            Gaps = gaps,
            OutcomeLead = lead,
            History = history,
            FollowUp = FollowUp.Count,
        };
        List<TestRow> rows = gaps is null ? Complete(seed: 1) : WithMissed(seed: 1);

        // Many zeros among outcomes near 90 would be a greater noise than the follow-up.
        if (gaps == Gaps.Zero)
            rows = [.. rows.Zip(Complete(seed: 1), (missed, whole) => missed.Unit % 30 == 0 ? missed : whole)];
        rows = [.. rows.Select(row => row with { Outcome = row.Outcome + 90 + 40 * row.Site })];

        Warning note = Assert.Single(Run(rows, options).Warnings, note => note.Code == "uneven-follow-up");
        AnalysisResult adjusted = Run(rows, options with { FollowUp = FollowUp.Adjust });

        Estimate estimate = adjusted.Estimates[0];
        string figure = $"{Wording.Number(estimate.Effect, 5)} (standard error {Wording.Number(estimate.StdError, 5)})";
        Assert.Contains(figure, note.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("uneven-follow-up", adjusted.Codes());
    }

    [Fact]
    public void Follow_up_is_no_concern_when_it_is_even_or_the_estimate_does_not_look_ahead()
    {
        static IEnumerable<TestRow> Raised(IEnumerable<TestRow> rows) =>
            rows.Select(row => row with { Outcome = row.Outcome + 90 });

        Assert.Empty(Run(Raised(new TestPanel(900, 6, Seed: 1).Rows()), TestPanel.Options).Cautions);
        Assert.Empty(Run(Raised(Complete(seed: 1)), TestPanel.Options with { Methods = [Method.Static] }).Cautions);
    }

    [Theory]
    [InlineData(0, 1, true)]
    [InlineData(1, 0, true)]
    [InlineData(0, 5200.5, true)]
    [InlineData(0, 1, false)]
    public void An_outcome_that_ends_its_trajectory_is_not_adjusted_in_silence(double rest, double happened, bool ends)
    {
        static bool IsEvent(TestRow row) => (row.Unit * 7 + row.Period * 3) % 10 == 0;
        IEnumerable<TestRow> rows = Complete(seed: 1)
            .GroupBy(row => row.Unit)
            .SelectMany(unit =>
                unit.Where(row => !ends || !unit.Any(other => other.Period < row.Period && IsEvent(other)))
            )
            .Select(row => row with { Outcome = IsEvent(row) ? happened : rest });

        AnalysisResult result = Run(rows, TestPanel.Options with { FollowUp = FollowUp.Adjust });

        Assert.Equal(ends, result.Codes().Contains("outcome-ends-follow-up"));
    }

    [Theory]
    [InlineData("treatment = 1")]
    [InlineData("period % 2 = 0")]
    [InlineData("covariate > 0")]
    [InlineData("site <> 1")]
    public void Perfect_prediction_of_being_seen_gives_finite_results_and_a_count(string isSeen)
    {
        string query =
            $"SELECT unit, period, running, treatment, covariate, site, "
            + $"iif({isSeen}, outcome, NULL) AS outcome FROM panel";
        EstimateOptions options = Weighted with
        {
            OutcomeLead = 0,
            Methods = AllMethods,
            Covariates = ["covariate"],
            Factors = ["site"],
        };
        if (isSeen.StartsWith("period", StringComparison.Ordinal))
            query = query.Replace("covariate,", "period % 2 AS covariate,");

        AnalysisResult result = Run(Complete(seed: 1), options, query);

        Assert.All(result.Estimates, estimate => Assert.True(double.IsFinite(estimate.Effect + estimate.StdError)));
        Assert.Contains("unlikely-outcomes", result.Codes());
    }

    [Theory]
    [InlineData("running >= 0")]
    [InlineData("running < 0")]
    [InlineData("unit % 101 = 0")]
    public void A_side_with_next_to_no_outcomes_is_a_caution(string seen)
    {
        string query = $"SELECT unit, period, running, treatment, iif({seen}, outcome, NULL) AS outcome FROM panel";

        AnalysisResult result = Run(Complete(seed: 1), Weighted with { OutcomeLead = 0 }, query);

        Assert.Contains("mostly-predicted", result.Cautions.Select(note => note.Code));
    }

    [Fact]
    public void Missed_visits_that_are_certain_to_lack_an_outcome_are_counted_but_no_caution()
    {
        AnalysisResult result = Run(WithMissed(seed: 1), Weighted with { OutcomeLead = 0 });

        Assert.Contains("unlikely-outcomes", result.Codes());
        Assert.Empty(result.Cautions);
    }

    [Fact]
    public void Nobody_is_advised_to_adjust_years_alive()
    {
        // The outcome is 1 while alive, so its sum is nearly N, and adjusting would take all of its error away.
        IEnumerable<TestRow> rows = Complete(seed: 1)
            .Select(row => row with { Outcome = row.Period == 1 + row.Unit % 7 && row.Unit % 3 > 0 ? 0 : 1 });

        Estimate counted = Run(rows, TestPanel.Options).Estimates[0];
        Estimate adjusted = Run(rows, TestPanel.Options with { FollowUp = FollowUp.Adjust }).Estimates[0];

        Assert.True(adjusted.StdError < counted.StdError / 2);
        Assert.DoesNotContain("uneven-follow-up", Run(rows, TestPanel.Options).Codes());
    }

    [Fact]
    public void A_lead_on_an_outcome_that_already_follows_the_decision_is_a_caution()
    {
        const string MeasuredAtTheVisit = """
            SELECT unit, period, running, treatment,
                coalesce(lag(outcome) OVER (PARTITION BY unit ORDER BY period), 0) AS outcome
            FROM panel
            """;
        List<TestRow> rows = Complete(seed: 1, units: 4000);

        Assert.Equal("baseline-jump", Assert.Single(Run(rows, Weighted).Cautions).Code);
        Assert.Empty(Run(rows, Weighted, MeasuredAtTheVisit).Cautions);
    }

    [Fact]
    public void A_subgroup_with_no_outcome_gets_no_estimate()
    {
        IEnumerable<TestRow> rows = WithMissed(seed: 1)
            .Select(row => row.Site == 1 ? row with { Outcome = double.NaN } : row);

        AnalysisResult result = Run(rows, Weighted with { By = "site" });

        Assert.Equal([null, "0", "2"], result.Estimates.Select(estimate => estimate.Subgroup));
        Assert.Contains("subgroup-not-estimated", result.Codes());
    }

    [Theory]
    [InlineData(
        8,
        Gaps.Weight,
        "outcome",
        "The longest trajectory in the query has 8 periods, so no row has an outcome"
    )]
    [InlineData(int.MaxValue, null, "outcome", "Give a smaller OutcomeLead")]
    [InlineData(-1, null, "outcome", "OutcomeLead must be 0 or more")]
    [InlineData(0, Gaps.Weight, "NULL", "No outcome in the query was seen")]
    [InlineData(1, Gaps.Weight, "iif(period = 0, outcome, NULL)", "No row of the query has an outcome 1 period later")]
    [InlineData(1, null, "outcome", "choose Gaps = Gaps.Weight, which")]
    public void Bad_input_is_explained(int lead, Gaps? gaps, string outcome, string words)
    {
        string query = $"SELECT unit, period, running, treatment, {outcome} AS outcome FROM panel";
        EstimateOptions options = Weighted with { OutcomeLead = lead, Gaps = gaps };

        var fault = Assert.ThrowsAny<DynRdException>(() => Run(WithMissed(seed: 1, units: 50), options, query));

        Assert.Contains(words, fault.Message, StringComparison.Ordinal);
    }
}
