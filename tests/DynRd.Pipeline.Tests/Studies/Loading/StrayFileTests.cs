using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Loading;

/// <summary>Rows that a study does not name never count in silence.</summary>
public sealed class StrayFileTests : IDisposable
{
    private static readonly string OnlyA = Load.Replace("*.csv", "a*.csv", StringComparison.Ordinal);

    private readonly SmallStudy study = new();

    public StrayFileTests()
    {
        study.Deliver("b.csv", Patients(200, 100));
        Assert.Equal(300, study.Units());
    }

    [Fact]
    public void Narrowing_the_files_takes_the_others_out_and_widening_brings_them_back()
    {
        study.Define(OnlyA + Estimate());
        Assert.Contains("no longer names inbox/b.csv", study.Run().Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(200, study.Units());

        study.Define(Load + Estimate());
        Assert.Equal(300, study.Units());
    }

    [Fact]
    public void Rows_that_could_not_be_loaded_again_stop_the_run_until_they_are_unloaded()
    {
        study.Remove("b.csv");
        study.Define(OnlyA + Estimate());

        Assert.Contains("does not name: inbox/b.csv", study.Run().Error, StringComparison.Ordinal);
        Assert.Equal("3600", study.Query("SELECT count(*) FROM visits"));

        Tool.Run("unload", study.Db, study.Folder.PathOf("inbox/b.csv")).Succeeded();
        Assert.Equal(200, study.Units());
    }

    [Fact]
    public void A_new_reading_option_stops_the_run_until_the_archived_file_is_back()
    {
        study.Remove("b.csv");
        study.Define($"{Load}missing = ['-9']\n{Estimate()}");

        Assert.Contains("inbox/b.csv were read with other options", study.Run().Error, StringComparison.Ordinal);

        study.Deliver("b.csv", Patients(200, 100));
        Assert.Equal(300, study.Units());
    }

    [Fact]
    public void A_second_study_may_load_the_table_only_from_the_same_files()
    {
        study.Folder.Write("other/c.csv", Patients(300, 100));
        ToolResult RunOther(string load) =>
            Tool.Run("run", study.Folder.Write("other.toml", $"database = 'clinic.db'\n{load}{Estimate("other")}"));

        ToolResult refused = RunOther(Load.Replace("inbox", "other", StringComparison.Ordinal));

        Assert.Contains("study.toml loads visits too", refused.Error, StringComparison.Ordinal);
        Assert.Equal(300, study.Units());
        RunOther(Load).Succeeded();
    }

    [Fact]
    public void A_file_that_was_loaded_by_hand_stops_the_run()
    {
        string extra = study.Folder.Write("extra.csv", Patients(300, 100));
        Tool.Run("load", study.Db, extra, "--table", "visits").Succeeded();

        Assert.Contains("does not name: extra.csv", study.Run().Error, StringComparison.Ordinal);
    }

    public void Dispose() => study.Dispose();
}
