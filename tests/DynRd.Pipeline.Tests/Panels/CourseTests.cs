using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

public sealed class CourseTests
{
    private const string Treated = "--outcome-code Z --treatment-code Drug";

    [Fact]
    public void A_dose_counts_for_the_reading_that_it_follows_whichever_day_that_is()
    {
        using var chart = new Chart(
            "1 drug 2020-03-01T02:00; 1 z 2020-03-01T18:00 4.4; 1 z 2020-03-02T06:00 4.2",
            "2 z 2020-03-01T23:00 3.2; 2 drug 2020-03-02T00:30; 2 z 2020-03-02T06:00 4.1; 2 z 2020-03-03T06:00 4.1"
        );

        string notes = chart.Panel($"{Treated} --every day").Succeeded().Error;
        Assert.Equal(["1", "0", "0", "1", "0"], chart.Rows("treatment"));
        Assert.Contains("2 treatments started before the reading", notes, StringComparison.Ordinal);

        foreach (string within in new[] { "6h", "90day" })
        {
            notes = chart.Panel($"{Treated} --every day --treatment-within {within}").Succeeded().Error;
            Assert.Equal(["4.4|0", "4.2|0", "3.2|1", "4.1|0", "4.1|0"], chart.Rows("running, treatment"));
            Assert.Contains("1 of 2 starts of treatment did not follow", notes, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void The_same_holds_of_doses_in_fhir()
    {
        string[] options = ["--running-code", "2823-3", "--outcome-code", "2823-3", "--treatment-code", "8591"];
        using var clinic = new Clinic();
        clinic.Load(TestFiles.Shared("faults/health/treatment-before-reading")).Succeeded();

        string notes = Tool.Run(["panel", clinic.Db, "p", .. options, "--every", "day"]).Succeeded().Error;
        Assert.Contains("2 treatments started before the reading", notes, StringComparison.Ordinal);

        Tool.Run(["panel", clinic.Db, "p", .. options, "--every", "day", "--treatment-within", "6h"]).Succeeded();
        Assert.Equal("b|3.2", clinic.Row("SELECT unit, running FROM p WHERE treatment"));
    }

    [Theory]
    [InlineData("2019-12-01", "2020-02-29", "90day", "1")]
    [InlineData("2019-12-01", "2020-03-01", "90day", "0")]
    [InlineData("2019-12-01", "2020-03-01", "3month", "1")]
    [InlineData("2019-12-01T08:00", "2019-12-01T14:00", "6h", "1")]
    [InlineData("2019-12-01T08:00", "2019-12-01T14:01", "6h", "0")]
    [InlineData("2019-12-01T08:00", "2019-12-01T08:00", "6h", "1")]
    [InlineData("2019-12-01T08:00", "2019-12-01T07:59", "6h", "0")]
    [InlineData("2019-12-01T08:00", "2019-12-01", "6h", "1")]
    [InlineData("2019-12-01T08:00", "2019-12-02", "6h", "0")]
    public void The_window_includes_both_its_ends(string reading, string start, string within, string treated)
    {
        using var chart = new Chart($"1 z {reading} 1; 1 drug {start}");
        foreach (string every in new[] { "year", "visit", "2h" })
        {
            chart.Panel($"{Treated} --every {every} --treatment-within {within}").Succeeded();
            Assert.Equal([treated], chart.Rows("treatment"));
        }
    }

    [Theory]
    [InlineData("2020-03-01T20:00:00-05:00", "2020-03-01", "1")]
    [InlineData("2020-03-02T08:00:00+11:00", "2020-03-01", "0")]
    [InlineData("2020-03-02T01:00:00Z", "2020-03-01T21:00:00-05:00", "1")]
    [InlineData("2020-03-01T20:00:00-05:00", "2020-03-02T00:00:00Z", "0")]
    public void Clocks_are_compared_in_utc_and_dates_by_the_local_day(string reading, string start, string treated)
    {
        using var clinic = new Clinic();
        clinic.LoadText("observations.csv", $"{Clinic.SyntheaHeader}{reading},a,e,z,,1,,numeric\n").Succeeded();
        clinic.LoadText("medications.csv", $"START,PATIENT,CODE,DISPENSES\n{start},a,d,1\n").Succeeded();
        string options = "--running-code z --outcome-code z --treatment-code d --every day --treatment-within 6h";
        Tool.Run(["panel", clinic.Db, "p", .. options.Split(' ')]).Succeeded();
        Assert.Equal(treated, clinic.Row("SELECT treatment FROM p"));
    }

    [Theory]
    [InlineData("", "1 1 0 0 1")]
    [InlineData("--treatment-counts starts", "1 0 0 0 1")]
    [InlineData("--treatment-counts starts --refill-gap 0", "1 1 0 0 1")]
    [InlineData("--treatment-counts starts --refill-gap 2year", "1 0 0 0 0")]
    [InlineData("--treatment-counts exposure", "1 1 1 0 1")]
    public void Refills_are_joined_into_courses(string options, string treated)
    {
        using var chart = new Chart(
            "1 z 2015-01-01 1; 1 z 2016-01-01 1; 1 z 2017-01-01 1; 1 z 2018-01-01 1; 1 z 2019-01-01 1",
            "1 drug 2015-06-01 2016-05-31; 1 drug 2016-06-20 2017-06-19; 1 drug 2019-02-01 2019-03-01"
        );
        foreach (string every in new[] { "year", "visit" })
        {
            chart.Panel($"{Treated} --every {every} {options}").Succeeded();
            Assert.Equal(treated.Split(' '), chart.Rows("treatment"));
        }
    }

    [Fact]
    public void Single_doses_on_successive_days_are_each_a_course()
    {
        using var chart = new Chart(
            "1 z 2020-03-01 3; 1 drug 2020-03-01 2020-03-01; 1 z 2020-03-02 3; 1 drug 2020-03-02 2020-03-02"
        );
        chart.Panel($"{Treated} --every day --treatment-within 6h --eligible untreated").Succeeded();
        Assert.Equal(["3|1", "3|1"], chart.Rows("running, treatment"));
    }

    [Fact]
    public void A_drug_that_has_not_stopped_runs_on_and_one_of_unknown_length_is_noted()
    {
        const string Options = "--every year --treatment-counts exposure --eligible untreated";
        using var clinic = new Clinic();
        string readings = "2015-01-01,a,e,z,,1,,numeric\n2017-01-01,a,e,z,,2,,numeric\n";
        clinic.LoadText("observations.csv", Clinic.SyntheaHeader + readings).Succeeded();
        clinic.LoadText("medications.csv", "START,STOP,PATIENT,CODE,DISPENSES\n2015-01-01,,a,d,1\n").Succeeded();
        Tool.Run([
                "panel",
                clinic.Db,
                "p",
                .. $"--running-code z --outcome-code z --treatment-code d {Options}".Split(' '),
            ])
            .Succeeded();
        Assert.Equal(["1|1", "|1", "|1"], clinic.Rows("SELECT running, treatment FROM p ORDER BY period"));

        using var chart = new Chart("1 z 2015-01-01 1; 1 drug 2015-01-01; 1 z 2017-01-01 2");
        Assert.Contains(
            "1 of 1 treatment have no end",
            chart.Panel($"{Treated} {Options}").Error,
            StringComparison.Ordinal
        );
        Assert.Equal(["1|1", "|0", "2|0"], chart.Rows("running, treatment"));
    }
}
