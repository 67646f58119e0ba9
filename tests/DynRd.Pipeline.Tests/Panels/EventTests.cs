namespace DynRd.Pipeline.Tests.Panels;

public sealed class EventTests
{
    private const string Stroke = "--outcome-event Stroke --every year";
    private const string Columns = "period, running, outcome";

    [Fact]
    public void After_the_first_event_rows_go_on_but_no_reading_is_eligible_and_no_treatment_counts()
    {
        using var chart = new Chart(
            "1 enrolled 2010-01-01 2019-02-01; 1 stroke 2014-01-01; 1 z 2015-03-01 1; 1 z 2016-03-01 2",
            "1 drug 2016-04-01; 1 stroke 2016-05-01; 1 z 2017-03-01 3; 1 drug 2017-04-01; 1 stroke 2018-01-01"
        );

        ToolResult first = chart.Panel($"{Stroke} --treatment-code Drug").Succeeded();
        Assert.Equal(["1|2015|1|0|0", "1|2016|2|1|1", "1|2017||0|0", "1|2018||0|0", "1|2019||0|0"], chart.Rows());
        Assert.Contains("1 unit had the event before the first running value", first.Error, StringComparison.Ordinal);

        chart.Panel($"{Stroke} --treatment-code Drug --recurrent").Succeeded();
        Assert.Equal(["1|2015|1|0|0", "1|2016|2|1|1", "1|2017|3|0|1", "1|2018||1|0", "1|2019||0|0"], chart.Rows());
    }

    [Fact]
    public void Recurrent_events_of_one_code_count_at_each_clock_time()
    {
        using var chart = new Chart(
            "1 z 2015-02-01T01:00 1; 1 stroke 2015-02-01T02:00; 1 stroke 2015-02-01T03:00; 1 stroke 2015-02-01T13:00",
            "1 stroke 2015-02-01T13:00; 1 cancer 2015-02-01T14:00; 1 stroke 2015-02-01"
        );
        string notes = chart.Panel("--outcome-event Stroke,Cancer --recurrent --every 12h").Succeeded().Error;
        Assert.Equal(["2", "1"], chart.Rows("outcome"));
        Assert.Contains("not counted again: 3.", notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--outcome-code Stroke", "301 finds diagnoses, which are for --outcome-event")]
    [InlineData("--outcome-code Drug", "201 finds treatments, which are for --treatment-code")]
    [InlineData("--outcome-event Z", "101 finds readings, which are for --running-code and --outcome-code")]
    public void A_code_of_another_kind_is_refused_with_the_option_that_takes_it(string option, string error)
    {
        using var chart = new Chart("1 z 2015-01-01 1; 1 drug 2015-02-01; 1 stroke 2015-04-01");
        Assert.Contains(error, chart.Panel($"{option} --every year").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void By_visit_an_event_counts_for_the_last_visit_before_it()
    {
        using var chart = new Chart(
            "1 z 2015-01-01 1; 1 z 2015-03-01 2; 1 stroke 2015-04-01; 1 z 2015-05-01 3",
            "2 z 2015-01-01 4; 2 death 2017-01-01; 3 enrolled 2015-01-01 2015-12-31; 3 z 2015-01-01 5",
            "3 stroke 2016-02-01; 3 z 2016-03-01 6"
        );
        string notes = chart.Panel("--outcome-event Stroke,death --every visit").Succeeded().Error;
        Assert.Equal(["1|1|1|0", "1|2|2|1", "1|3||0", "2|1|4|1", "3|1|5|0"], chart.Rows());
        Assert.Contains("how often people come", notes, StringComparison.Ordinal);
    }

    [Fact]
    public void A_recurrent_event_with_only_a_date_repeats_any_other_of_its_day()
    {
        using var chart = new Chart(
            "1 z 2015-01-01 1; 1 stroke 2015-02-01; 1 stroke 2015-02-01T10:00; 1 stroke 2015-03-01"
        );
        chart.Panel($"{Stroke} --recurrent").Succeeded();
        Assert.Equal(["2015|1|2"], chart.Rows(Columns));
    }

    [Theory]
    [InlineData("2016-03-01", "2016-03-01", "2")]
    [InlineData("2016-03-01T09:00", "2016-03-01", "2")]
    [InlineData("2016-03-01", "2016-03-01T09:00", "2")]
    [InlineData("2016-03-01T09:00", "2016-03-01T09:00", "2")]
    [InlineData("2016-03-01T09:00", "2016-03-01T08:00", "")]
    [InlineData("2016-03-01", "2016-02-29", "")]
    public void Only_an_event_that_is_known_to_come_first_bars_a_reading(string reading, string stroke, string running)
    {
        using var chart = new Chart($"1 z 2015-01-01 1; 1 z {reading} 2; 1 stroke {stroke}");
        chart.Panel(Stroke).Succeeded();
        Assert.Equal(["2015|1|0", $"2016|{running}|1"], chart.Rows(Columns));
    }

    [Fact]
    public void A_diagnosis_on_the_day_of_the_first_reading_is_an_event_and_no_prior_record()
    {
        using var chart = new Chart(
            "1 z 2015-03-01T09:00 1; 1 stroke 2015-03-01; 2 z 2015-03-01 2; 2 stroke 2015-02-28"
        );
        ToolResult result = chart.Panel($"{Stroke} --exclude-prior Stroke").Succeeded();
        Assert.Equal(["1|2015|1|1"], chart.Rows());
        Assert.Contains("shares its day", result.Error, StringComparison.Ordinal);
        Assert.Matches(@"a prior record +1 +1", result.Output);
    }

    [Fact]
    public void In_short_periods_an_event_with_only_a_date_follows_that_days_readings()
    {
        using var chart = new Chart("1 enrolled 2015-01-01 2015-03-01; 1 z 2015-03-01T09:00 1; 1 stroke 2015-03-01");
        chart.Panel("--outcome-event Stroke --every 6h").Succeeded();
        Assert.Equal(["1|0", "|0", "|1"], chart.Rows("running, outcome"));
    }

    [Theory]
    [InlineData("Stroke", "0 0")]
    [InlineData("Stroke,death", "0 1 0 0")]
    public void Death_ends_a_trajectory_unless_it_is_the_event(string events, string outcomes)
    {
        using var chart = new Chart(
            "1 enrolled 2010-01-01 2016-06-01; 1 z 2015-01-01 1; 1 death 2016-06-01",
            "2 enrolled 2010-01-01 2018-06-01; 2 stroke 2011-01-01"
        );
        chart.Panel($"--outcome-event {events} --every year").Succeeded();
        Assert.Equal(outcomes.Split(' '), chart.Rows("outcome"));
    }

    [Theory]
    [InlineData("2016-01-20", "0 1")]
    [InlineData("2016-06-01", "0")]
    public void A_death_soon_after_enrolment_ends_is_what_ended_it(string death, string outcomes)
    {
        using var chart = new Chart($"1 enrolled 2010-01-01 2015-12-20; 1 z 2015-01-01 1; 1 death {death}");
        chart.Panel("--outcome-event death --every year").Succeeded();
        Assert.Equal(outcomes.Split(' '), chart.Rows("outcome"));
    }

    [Fact]
    public void Enrolments_that_touch_are_one_and_a_break_ends_the_trajectory()
    {
        using var chart = new Chart(
            "1 enrolled 2015-01-01 2015-12-31; 1 enrolled 2016-01-01 2016-03-31; 1 enrolled 2018-01-01 2019-12-31",
            "1 z 2015-03-01 1; 1 z 2016-03-31T10:00 2; 1 stroke 2016-04-01; 1 z 2018-03-01 3"
        );
        string notes = chart.Panel(Stroke).Succeeded().Error;
        Assert.Equal(["2015|1|0", "2016|2|0"], chart.Rows(Columns));
        Assert.Contains("The event of 1 unit was not counted", notes, StringComparison.Ordinal);
        Assert.Contains("Running values left out", notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "no record of enrolment")]
    [InlineData("; 1 enrolled 2010-01-01 2099-12-31", "no record of enrolment, such as OMOP's OBSERVATION_PERIOD: 1.")]
    public void Where_enrolment_has_no_end_the_extracts_stands_in(string enrolment, string note)
    {
        using var chart = new Chart($"1 z 2015-01-01 1; 2 z 2016-01-01 2; 2 stroke 2017-01-01{enrolment}");
        Assert.Contains(note, chart.Panel(Stroke).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(["1|2015", "1|2016", "1|2017", "2|2016", "2|2017"], chart.Rows("unit, period"));
    }

    [Fact]
    public void Ending_at_the_last_reading_says_how_many_events_it_misses()
    {
        using var chart = new Chart("1 z 2015-01-01 1; 1 stroke 2016-01-01");
        string notes = chart.Panel($"{Stroke} --until reading").Succeeded().Error;
        Assert.Equal(["2015|1|0"], chart.Rows(Columns));
        Assert.Contains("--until enrolment counts them", notes, StringComparison.Ordinal);
    }

    [Fact]
    public void A_lead_leaves_no_outcome_for_a_period_that_was_not_followed_and_is_warned_of()
    {
        using var chart = new Chart("1 z 2015-01-01 1; 1 stroke 2016-02-01; 2 z 2016-01-01 2");
        string notes = chart.Panel($"{Stroke} --outcome-lead 1").Succeeded().Error;
        Assert.Equal(["1|2015|1|1", "2|2016|2|"], chart.Rows());
        Assert.Contains("are passed over", notes, StringComparison.Ordinal);
    }

    [Fact]
    public void The_admission_in_which_a_reading_is_taken_is_not_its_outcome()
    {
        using var chart = new Chart("1 stay 2015-01-01 2015-01-05; 1 z 2015-01-02 1; 1 stay 2016-01-01 2016-01-02");
        chart.Panel("--outcome-event admission --every year").Succeeded();
        Assert.Equal(["2015|1|0", "2016||1"], chart.Rows(Columns));
    }
}
