namespace DynRd.Pipeline.Tests.Panels;

public sealed class EligibilityTests
{
    private const string Yearly = "--outcome-code Z --every year";

    [Fact]
    public void Age_bars_rows_and_the_flow_says_who_was_lost()
    {
        using var chart = new Chart(
            "1 born 1998-12-31; 1 z 2015-01-01 1; 1 z 2016-01-01 2; 1 z 2018-01-01 3",
            "2 born 2010-01-01; 2 z 2015-01-01 4; 3 z 2015-01-01 5; 4 born 1950-01-01"
        );
        ToolResult result = chart.Panel($"{Yearly} --min-age 18 --max-age 19 --with sex,age").Succeeded();

        Assert.Equal(
            [
                "1|2015||1|17|male",
                "1|2016|2|2|18|male",
                "1|2017|||19|male",
                "1|2018||3|20|male",
                "2|2015||4|5|female",
                "3|2015||5||",
            ],
            chart.Rows()
        );
        Assert.Matches(
            @"loaded +4\nno running value +1 +3\nage unknown +1 +2\noutside the ages +1 +1\nleft +1",
            result.Output.ReplaceLineEndings("\n")
        );
        Assert.Contains("no year of birth: 1.", result.Error, StringComparison.Ordinal);
        Assert.Contains("no recorded sex: 1.", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("week")]
    [InlineData("6h")]
    [InlineData("quarter")]
    [InlineData("visit")]
    public void A_row_without_a_reading_has_the_age_of_its_periods_start(string every)
    {
        using var chart = new Chart("1 born 2000-01-01; 1 z 2015-12-30 1; 1 y 2015-12-30 1; 1 y 2016-01-20 1");
        chart.Panel($"--outcome-code Y --every {every} --with age").Succeeded();
        Assert.Equal(["15", "16"], chart.Rows("age").Distinct());
    }

    [Fact]
    public void An_empty_cohort_is_refused_with_its_flow()
    {
        using var chart = new Chart("1 born 2010-01-01; 1 z 2015-01-01 1");
        Assert.Contains("outside the ages, 1", chart.Panel($"{Yearly} --min-age 18").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1 enrolled 2014-03-01 2020-01-01; 2 enrolled 2000-01-01 2020-01-01")]
    [InlineData("1 y 2014-03-01 0; 2 y 2000-01-01 0")]
    public void The_washout_comes_first_and_what_is_found_in_it_excludes(string entries)
    {
        using var chart = new Chart(
            entries,
            "1 z 2015-02-28 1; 1 z 2015-03-01 2; 1 cancer 2015-03-02",
            "2 z 2000-06-01 3; 2 cancer 2000-07-01; 2 z 2015-01-01 4"
        );
        chart.Panel($"{Yearly} --washout 1year --exclude-prior Cancer").Succeeded();
        Assert.Equal(["1|2015|2|2"], chart.Rows());
    }

    [Fact]
    public void Only_a_washout_asks_for_enrolment_before_the_first_reading()
    {
        using var chart = new Chart(
            "1 z 2014-01-01 1; 1 enrolled 2015-01-01 2015-12-31; 1 z 2015-02-01 2",
            "2 z 2015-01-01 3"
        );

        string notes = chart.Panel($"{Yearly} --until enrolment").Succeeded().Error;
        Assert.Equal(["1|2014", "1|2015", "2|2015"], chart.Rows("unit, period"));
        Assert.Contains("comes before their enrolment: 1.", notes, StringComparison.Ordinal);
        Assert.Contains("the extract's end, in 2015", notes, StringComparison.Ordinal);

        notes = chart.Panel($"{Yearly} --until enrolment --washout 0").Succeeded().Error;
        Assert.Equal(["1|2015"], chart.Rows("unit, period"));
        Assert.Contains("has it for others: 1. They were left out", notes, StringComparison.Ordinal);
    }

    [Fact]
    public void A_prior_drug_excludes_too()
    {
        using var chart = new Chart("1 z 2015-01-01 1; 1 drug 2015-01-01; 2 z 2015-01-01 2; 2 drug 2014-01-01");
        chart.Panel($"{Yearly} --exclude-prior Drug").Succeeded();
        Assert.Equal(["1"], chart.Rows("unit"));
    }

    [Theory]
    [InlineData("2015-06-01", "", "1")]
    [InlineData("2015-06-02", "", "")]
    [InlineData("2015-07-31", "", "")]
    [InlineData("2015-08-01", "", "1")]
    [InlineData("2015-07-02", "--refill-gap 0", "1")]
    public void A_reading_is_on_treatment_while_a_new_supply_would_be_a_refill(string day, string gap, string running)
    {
        using var chart = new Chart($"1 drug 2015-06-01 2015-06-30; 1 z {day} 1; 2 z 2015-01-01 2");
        chart.Panel($"{Yearly} --treatment-code Drug --eligible untreated {gap}").Succeeded();
        Assert.Equal([running, "2"], chart.Rows("running"));
    }

    [Fact]
    public void A_note_counts_the_rows_that_only_the_wait_for_a_refill_bars()
    {
        using var chart = new Chart(
            "1 drug 2015-06-01 2015-06-30; 1 z 2015-06-30 1; 2 drug 2015-06-01 2015-06-30; 2 z 2015-07-01 2",
            "3 z 2015-01-01 3"
        );
        string notes = chart.Panel($"{Yearly} --treatment-code Drug --eligible untreated").Succeeded().Error;
        Assert.Contains("a refill could still come: 1. --refill-gap 0", notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--with age", "PERSON")]
    [InlineData("--with sex", "PERSON")]
    [InlineData("--min-age 18", "PERSON")]
    [InlineData("--per stay", "VISIT_OCCURRENCE")]
    [InlineData("--exclude-prior Cancer", "CONDITION_OCCURRENCE")]
    [InlineData("--outcome-event Stroke", "CONDITION_OCCURRENCE")]
    [InlineData("--outcome-event death", "DEATH")]
    [InlineData("--outcome-event admission", "VISIT_OCCURRENCE")]
    public void An_option_that_the_extract_cannot_serve_names_the_table(string option, string table)
    {
        using var chart = new Chart("1 z 2015-01-01 1");
        string outcome = option.StartsWith("--outcome", StringComparison.Ordinal) ? "" : "--outcome-code Z";
        ToolResult result = chart.Panel($"{outcome} --every year {option}");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(table, result.Error, StringComparison.Ordinal);
        Assert.Contains(option.Split(' ')[0], result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--outcome-code Y --outcome-event death", "--outcome-event takes the place of --outcome-code")]
    [InlineData("--outcome-event death --outcome-unit g", "--outcome-unit cannot go with --outcome-event")]
    [InlineData("--outcome-event admission --per stay", "--outcome-event cannot have admission with --per stay")]
    [InlineData("--recurrent", "--recurrent needs --outcome-event")]
    [InlineData("--eligible untreated", "--eligible untreated needs --treatment-code")]
    [InlineData("--treatment-within 6h", "--treatment-within needs --treatment-code")]
    [InlineData("--treatment-counts starts", "--treatment-counts needs --treatment-code")]
    [InlineData("--refill-gap 1day", "--refill-gap does nothing")]
    [InlineData("--min-age 50 --max-age 40", "--min-age is above --max-age")]
    [InlineData("--exclude-prior death", "--exclude-prior cannot have death")]
    [InlineData("--washout 365", "--washout must be a length of time")]
    [InlineData("--washout 9000year", "--washout must be a length of time")]
    [InlineData("--with height", "--with must be one of age, sex")]
    public void Options_that_cannot_work_are_refused_by_name(string options, string error)
    {
        ToolResult result = Tool.Run(["panel", "none.db", "p", .. options.Split(' ')]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(error, result.Error, StringComparison.Ordinal);
    }
}
