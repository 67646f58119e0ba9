using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Loading;

/// <summary>Under append, a faulty file that was corrected never gets on top again in silence.</summary>
public sealed class RankingTests : IDisposable
{
    private readonly SmallStudy study = new();
    private readonly double sound;

    public RankingTests()
    {
        using var reference = new SmallStudy();
        sound = reference.Effect();
        File.SetLastWriteTimeUtc(study.Deliver("a.csv", Faulty(200)), DateTime.UtcNow.AddDays(-1));
    }

    [Theory]
    [InlineData("settle = 0", "settle = 0\nmode = 'latest'")]
    [InlineData("*.csv", "b*.csv")]
    public void An_old_file_that_counts_again_takes_its_old_place(string from, string to)
    {
        study.Deliver("b.csv", Patients(0, 200));
        Assert.Equal(sound, study.Effect());
        study.Define(Load.Replace(from, to, StringComparison.Ordinal) + Estimate());
        study.Run().Succeeded();

        study.Define(Load + Estimate());

        Assert.Equal(sound, study.Effect());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_file_keeps_its_rank_when_it_moves_to_where_another_step_looks(bool byCopying)
    {
        study.Folder.Write("archive/first.csv", Patients(0, 5));
        study.Define(Load + Load.Replace("inbox", "archive", StringComparison.Ordinal) + Estimate());
        study.Run().Succeeded();
        study.Folder.Write("archive/2025-01.csv", Faulty(200));
        if (byCopying)
            study.Run().Succeeded();

        study.Deliver("a.csv", Patients(0, 200));

        Assert.Equal(sound, study.Effect());
    }

    [Fact]
    public void A_newer_file_that_ranks_below_an_older_one_is_a_caution_until_it_is_unloaded()
    {
        string newer = study.Deliver("b.csv", Patients(0, 200));
        string older = study.Folder.PathOf("inbox/a.csv");
        Tool.Run("load", study.Db, newer, older, "--table", "visits", "--key", "patient,year").Succeeded();

        Assert.NotEqual(sound, study.Effect());
        Assert.Contains("outranked-file", study.Latest("json"), StringComparison.Ordinal);

        Tool.Run("unload", study.Db, newer).Succeeded();
        Assert.Equal(sound, study.Effect());
        Assert.DoesNotContain("outranked-file", study.Latest("json"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_correction_that_comes_late_wins_whatever_its_name_and_time()
    {
        study.Run().Succeeded();

        File.SetLastWriteTimeUtc(study.Deliver("0-fix.csv", Patients(0, 200)), DateTime.UtcNow.AddDays(-2));

        Assert.Equal(sound, study.Effect());
    }

    [Fact]
    public void The_caution_on_a_repeat_lasts_as_long_as_the_rows_between()
    {
        study.Deliver("a.csv", Patients(0, 200));
        study.Deliver("b.csv", Faulty(200));
        study.Deliver("c.csv", Patients(0, 200));
        study.Run().Succeeded();
        study.Deliver("d.csv", Patients(200, 20));

        study.Run("--force").Succeeded();
        Assert.Equal(["outranked-repeat"], study.Cautions());

        study.Deliver("e.csv", Patients(0, 230));
        study.Run().Succeeded();
        Assert.Empty(study.Cautions());
    }

    [Fact]
    public void An_extract_keeps_its_rank_when_it_moves_while_its_vocabulary_changes()
    {
        void Measure(int value) =>
            study.Folder.Write(
                "omop/current/MEASUREMENT.csv",
                "measurement_id,person_id,measurement_concept_id,measurement_date,value_as_number\n"
                    + $"1,1,7,2020-01-01,{value}\n"
            );
        void Name(string name) =>
            study.Folder.Write(
                "omop/CONCEPT.csv",
                $"concept_id,concept_name,vocabulary_id,concept_code\n7,{name},LOINC,1-1\n"
            );
        void Load() => Tool.Run("load", study.Db, study.Folder.PathOf("omop")).Succeeded();
        Measure(1);
        Name("old");
        Load();

        Directory.Move(study.Folder.PathOf("omop/current"), study.Folder.PathOf("omop/old"));
        Measure(2);
        Name("new");
        Load();

        Assert.Equal("2.0", study.Query("SELECT group_concat(value + 0.0) FROM readings"));
    }

    [Fact]
    public void A_file_that_is_renamed_and_replaced_keeps_its_rank_although_it_has_a_copy()
    {
        study.Deliver("copy.csv", Faulty(200));
        study.Run().Succeeded();
        File.Move(study.Folder.PathOf("inbox/a.csv"), study.Folder.PathOf("inbox/old.csv"));
        study.Deliver("a.csv", Patients(0, 200));

        Assert.Equal(sound, study.Effect());
        const string Ranked = "SELECT group_concat(path, ' ' ORDER BY position) FROM dynrd_loads";
        Assert.Equal("inbox/old.csv inbox/copy.csv inbox/a.csv", study.Query(Ranked));
    }

    public void Dispose() => study.Dispose();
}
