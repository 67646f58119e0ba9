using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Reporting;

/// <summary>What a report says of missed visits, follow-up, a lead and which way is better.</summary>
public sealed class FollowUpTests
{
    private const string Heading = "What was seen, and what was assumed";

    private static readonly string Visits = new Cohort(patients: 1500, seed: 2).Table();

    [Theory]
    [InlineData("weight", "being seen depends only on what was recorded before", "while units are followed")]
    [InlineData("zero", "a missed period had nothing to count", "not followed adds nothing")]
    [InlineData("carry", "the outcome stood still", "not followed adds nothing")]
    [InlineData("truncate", "ends at its first gap", "not followed adds nothing")]
    public void Each_rule_for_gaps_states_its_assumption_and_its_rows_add_up(string rule, string gaps, string followUp)
    {
        Reported report = OfVisits("--gaps", rule);

        Assert.Contains(gaps, report.Text, StringComparison.Ordinal);
        Assert.Contains(followUp, report.Text, StringComparison.Ordinal);
        Assert.Contains("first outcome is measured 1 period later", report.Text, StringComparison.Ordinal);
        Assert.Matches(@"[\d,]+ of [\d,]+ outcomes \(7\d%\) were seen", report.Text);
        Assert.Matches(@"just on the treated side, and [\d.]+% just on the other \(p = ", report.Text);
        Assert.Contains($"gaps={rule}", report.Text, StringComparison.Ordinal);
        Assert.Contains("outcome_lead=1", report.Text, StringComparison.Ordinal);
        long[] rows = [.. report.Counts.Take(3).Select(count => long.Parse(count.Replace(",", ""), provider: null))];
        Assert.Equal(Visits.Count(character => character == '\n') - 1, rows[0]);
        Assert.Equal(rows[0], rows[1] + rows[2]);
    }

    [Fact]
    public void A_grave_caution_stands_in_full_above_the_answer_and_holds_back_the_decision()
    {
        Reported report = OfVisits("--gaps", "zero", "--cost", "1");

        string caution = report.Json.GetProperty("warnings")[0].GetProperty("message").ToString();
        int place = report.Text.IndexOf(caution, StringComparison.Ordinal);
        Assert.StartsWith("Being seen jumps", caution, StringComparison.Ordinal);
        Assert.InRange(place, 0, report.Text.IndexOf("per treatment added", StringComparison.Ordinal));
        Assert.Contains("Weigh the caution above before acting.", report.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Empty_outcomes_at_the_end_are_not_passed_over_as_seen()
    {
        string csv = Clinic.Csv(200, (_, _, x, age) => Clinic.Usual(x, age));
        string withEmptyEnd = csv + "A,0,45,1,north,50,50\nA,1,46,,north,50,50\n";

        Assert.Contains("has a gap.", Clinic.Report(csv, "--follow-up", "adjust").Text, StringComparison.Ordinal);
        Assert.Contains(
            "some end in empty outcomes",
            Clinic.Report(withEmptyEnd, "--follow-up", "adjust").Text,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_plain_run_has_no_such_section() =>
        Assert.DoesNotContain(Heading, Clinic.Report(Clinic.Csv(200)).Text, StringComparison.Ordinal);

    [Theory]
    [InlineData(10, "11", "How many is withheld.")]
    [InlineData(10, "1", "990 of 1,000 outcomes (99%) were seen")]
    [InlineData(40, "11", "960 of 1,000 outcomes (96%) were seen")]
    public void The_outcomes_seen_are_withheld_if_few_units_have_gaps(int units, string smallest, string expected)
    {
        string csv = Clinic.Csv(200, (unit, period, x, age) =>
            unit < units && period == 2 ? null : Clinic.Usual(x, age)
        );

        Reported report = Clinic.Report(csv, "--gaps", "weight", "--smallest-count", smallest);

        Assert.Contains(expected, report.Text, StringComparison.Ordinal);
    }

    /// <summary>Rows read, less the outcomes and the units used, would give the three units dropped.</summary>
    [Fact]
    public void Only_the_share_is_shown_where_the_counts_would_give_away_a_few_dropped_units()
    {
        string csv = Clinic.Csv(200, (unit, period, x, age) => unit < 40 && period == 2 ? null : Clinic.Usual(x, age));
        csv += "A,0,45,1,north,50,50\nB,0,46,1,north,50,50\nC,0,47,1,north,50,50\n";

        Reported report = Clinic.Report(csv, "--gaps", "weight", "--outcome-lead", "1");

        Assert.Contains("In all, 95% of outcomes were seen", report.Text, StringComparison.Ordinal);
        Assert.DoesNotContain(" 800 ", report.Text, StringComparison.Ordinal);
        Assert.Equal(["1,003", "withheld", "withheld", "200"], report.Counts.Take(4));
    }

    [Fact]
    public void Where_lower_is_better_a_fall_is_a_benefit_that_repays_the_cost()
    {
        string csv = Clinic.Csv(400, (_, _, x, age) => -Clinic.Usual(x, age));

        Reported report = Clinic.Report(csv, "--better", "lower", "--cost", "0.5");

        Assert.True(report.Estimate.GetProperty("estimate").GetDouble() < -0.5);
        Assert.Contains("Lower is better, so that is a benefit.", report.Text, StringComparison.Ordinal);
        Assert.Contains("favours treating more, by lowering the cutoff", report.Text, StringComparison.Ordinal);
        Assert.Contains("cost 0.5, as a fall", report.Text, StringComparison.Ordinal);
        Assert.Contains("better=lower", report.Text, StringComparison.Ordinal);
    }

    private static Reported OfVisits(params string[] options) =>
        Clinic.Report(Visits, ["--treatment", "treatment", "--cutoff", "110", "--outcome-lead", "1", .. options]);
}
