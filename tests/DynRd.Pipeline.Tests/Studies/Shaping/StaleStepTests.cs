using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Shaping;

/// <summary>Histories after which the steps must do what they would do in a new database.</summary>
public sealed class StaleStepTests
{
    private const string LoadConsent = "[[load]]\nfiles = 'consent.csv'\nsettle = 0\n";

    [Theory]
    [InlineData("CREATE TABLE cohort AS SELECT * FROM visits JOIN consent USING (patient)")]
    [InlineData("CREATE TABLE cohort AS SELECT * FROM visits NATURAL JOIN [CONSENT]")]
    [InlineData(
        "CREATE VIEW v AS SELECT * FROM visits JOIN consent USING (patient); CREATE TABLE cohort AS SELECT * FROM v"
    )]
    [InlineData(
        "CREATE TABLE t (patient INTEGER); INSERT INTO t SELECT * FROM consent; "
            + "CREATE VIEW cohort AS SELECT * FROM visits WHERE patient IN t"
    )]
    public void Patients_who_withdraw_leave_the_cohort(string sql)
    {
        using var study = new SmallStudy(Load + LoadConsent + Script(sql) + Estimate(table: "cohort"));
        void Consent(int patients) =>
            study.Folder.Write("consent.csv", $"patient\n{string.Join('\n', Enumerable.Range(1, patients))}\n");
        Consent(200);
        Assert.Equal(200, study.Units());

        Consent(100);

        Assert.Equal(100, study.Units());
        study.Run().Succeeded();
        Assert.Equal("0 0 0", study.Work());
    }

    [Theory]
    [InlineData("CREATE VIEW cohort AS SELECT * FROM visits")]
    [InlineData("CREATE TABLE IF NOT EXISTS cohort AS SELECT * FROM visits")]
    public void A_study_that_is_renamed_goes_on_refreshing_what_it_made(string sql)
    {
        using var study = new SmallStudy(Load + Script(sql) + Estimate(table: "cohort"));
        study.Run().Succeeded();
        string renamed = study.Folder.Write("renamed.toml", File.ReadAllText(study.Toml) + "# and edited");
        File.Delete(study.Toml);
        study.Deliver("b.csv", Patients(200, 50));

        Tool.Run("run", renamed).Succeeded();

        Assert.Contains("\"units\": 250", study.Latest("json"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_that_a_step_made_can_be_loaded_instead()
    {
        string raw = Load.Replace("visits", "raw", StringComparison.Ordinal);
        using var study = new SmallStudy(
            raw + Script("CREATE TABLE visits AS SELECT * FROM raw LIMIT 1200") + Estimate()
        );
        Assert.Equal(100, study.Units());

        study.Define(Load + Estimate());

        Assert.Equal(200, study.Units());
    }

    [Fact]
    public void A_table_that_IF_NOT_EXISTS_would_freeze_is_refused()
    {
        using var study = new SmallStudy();
        study.Run().Succeeded();
        study.Query("CREATE TABLE cohort AS SELECT * FROM visits");

        study.Define(Load + Script("CREATE TABLE IF NOT EXISTS cohort AS SELECT * FROM visits") + Estimate());

        Assert.Contains("would never change", study.Run().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_steps_unique_index_jams_no_delivery_once_the_step_is_removed()
    {
        const string Keyless = "[[load]]\nfiles = 'inbox/*.csv'\ntable = 'visits'\nsettle = 0\n";
        string distinct = Script("CREATE VIEW once AS SELECT DISTINCT * FROM visits") + Estimate(table: "once");
        using var study = new SmallStudy(
            Keyless + Script("CREATE UNIQUE INDEX u ON visits (patient, year)") + distinct
        );
        study.Run().Succeeded();
        study.Deliver("b.csv", Patients(150, 100));
        Assert.Contains("UNIQUE constraint failed", study.Run().Error, StringComparison.Ordinal);

        study.Define(Keyless + distinct);

        Assert.Equal(250, study.Units());
    }
}
