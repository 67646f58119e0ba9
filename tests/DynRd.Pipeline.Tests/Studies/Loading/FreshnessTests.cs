using DynRd.Pipeline.Tests.Ingestion.Health;
using DynRd.Pipeline.Tests.Ingestion.Health.Fhir;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Loading;

public sealed class FreshnessTests
{
    private static readonly DateTime LongAgo = new(2021, 3, 4, 5, 6, 0, DateTimeKind.Utc);

    [Fact]
    public void The_page_gives_the_date_of_the_data_and_the_change_in_rows()
    {
        using var study = new SmallStudy();
        Date(study, "a.csv", LongAgo.AddDays(-1));
        study.Run().Succeeded();
        study.Deliver("b.csv", Patients(200, 50));
        Date(study, "b.csv", LongAgo);

        study.Run().Succeeded();

        const string Line = "Data as of 4 March 2021, 05:06 UTC: visits has 3,000 rows, up 600 from 2,400.";
        Assert.Contains(Line, study.Latest("html"), StringComparison.Ordinal);
        Assert.Equal(LongAgo, study.Status().GetProperty("data_as_of").GetDateTime());
        Assert.Equal(["old-data"], study.Cautions());
    }

    [Theory]
    [InlineData("append")]
    [InlineData("latest")]
    public void An_empty_inbox_is_a_caution_above_the_answer(string mode)
    {
        using var study = new SmallStudy($"{Load}mode = '{mode}'\n{Estimate()}");
        double effect = study.Effect();
        Assert.Empty(study.Cautions());
        study.Remove("a.csv");

        Assert.Equal(effect, study.Effect());

        Assert.Equal(["no-files"], study.Cautions());
        AssertAboveAnswer("No file was found", study);
    }

    [Fact]
    public void An_export_cut_to_a_quarter_is_a_caution_until_other_data_come()
    {
        using var study = new SmallStudy();
        study.Deliver("a.csv", Patients(0, 400));
        study.Run().Succeeded();
        study.Deliver("a.csv", Patients(0, 100));

        for (int run = 0; run < 2; run++)
        {
            study.Run().Succeeded();
            Assert.Equal(["fewer-rows"], study.Cautions());
            AssertAboveAnswer("have fallen by 75%", study);
        }

        study.Deliver("a.csv", Patients(0, 410));
        study.Run().Succeeded();
        Assert.Empty(study.Cautions());
    }

    [Fact]
    public void Beyond_max_shrink_every_run_fails_and_the_last_good_rows_and_report_stay()
    {
        using var study = new SmallStudy($"{Load}mode = 'latest'\nmax_shrink = 0.2\n{Estimate()}");
        study.Run().Succeeded();
        string[] reports = study.Reports();
        study.Deliver("b.csv", Patients(0, 159));

        Assert.Contains("would fall from 2,400 to 1,908", study.Run().Error, StringComparison.Ordinal);
        Assert.Equal(1, study.Run("--force").ExitCode);
        Assert.Equal(reports, study.Reports());
        Assert.Equal("2400", study.Query("SELECT count(*) FROM visits"));

        study.Deliver("c.csv", Patients(0, 160));
        Assert.Equal(160, study.Units());
    }

    [Theory]
    [InlineData(47, 0)]
    [InlineData(49, 1)]
    public void Beyond_max_age_the_run_fails(int hours, int exitCode)
    {
        using var study = new SmallStudy($"{Load}max_age = '2day'\n{Estimate()}");
        Date(study, "a.csv", DateTime.UtcNow.AddHours(-hours));

        ToolResult run = study.Run();

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Equal(exitCode == 1, run.Error.Contains("longer ago than `max_age`", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("mode = 'newest'", "append")]
    [InlineData("max_age = 'soon'", "must be a length")]
    [InlineData("max_shrink = 20", "must be a share")]
    public void A_bad_value_is_refused_with_what_would_do(string key, string remedy)
    {
        using var study = new SmallStudy($"{Load}{key}\n{Estimate()}");

        ToolResult run = study.Run();

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(remedy, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "old-data")]
    public void A_large_list_neither_hides_old_data_nor_is_called_old(bool visitsAreOld, string caution)
    {
        using var study = new SmallStudy($"{Load}[[load]]\nfiles = 'inbox/sites.tsv'\nsettle = 0\n{Estimate()}");
        study.Deliver("sites.tsv", "site\tsize\n" + string.Concat(Enumerable.Repeat("north\t1\n", 5000)));
        Date(study, visitsAreOld ? "a.csv" : "sites.tsv", LongAgo);

        study.Run().Succeeded();

        Assert.Equal(caution, string.Concat(study.Cautions()));
        Assert.Equal(visitsAreOld, study.Status().GetProperty("data_as_of").GetDateTime() == LongAgo);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(20, 400)]
    public void Neither_an_empty_export_nor_a_wrong_clock_makes_old_data_fresh(int patients, int daysAhead)
    {
        using var study = new SmallStudy($"{Load}max_age = '8day'\n{Estimate()}");
        Date(study, "a.csv", LongAgo);
        study.Deliver("b.csv", Patients(200, patients));
        Date(study, "b.csv", DateTime.UtcNow.AddDays(daysAhead));

        Assert.Contains("longer ago than", study.Run().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_extract_that_has_lost_only_its_diagnoses_is_a_caution()
    {
        using var study = new SmallStudy($"[[load]]\nfiles = 'fhir'\nmode = 'mirror'\nsettle = 0\n{Load}{Estimate()}");
        study.Folder.Write("fhir/a.ndjson", Clinic.Observation("1", 100));
        string condition = Resources.Of("Condition", "c", "'code':{'text':'stroke'},'onsetDateTime':'2020-01-01'");
        string conditions = study.Folder.Write("fhir/b.ndjson", condition);
        study.Run().Succeeded();

        File.Delete(conditions);

        Assert.Contains("rows of diagnoses have fallen by 100%", study.Run().Error, StringComparison.Ordinal);
    }

    private static void Date(SmallStudy study, string name, DateTime written) =>
        File.SetLastWriteTimeUtc(study.Folder.PathOf($"inbox/{name}"), written);

    private static void AssertAboveAnswer(string words, SmallStudy study)
    {
        string page = study.Latest("html");
        Assert.InRange(
            page.IndexOf(words, StringComparison.Ordinal),
            0,
            page.IndexOf("class=\"glance\"", StringComparison.Ordinal)
        );
    }
}
