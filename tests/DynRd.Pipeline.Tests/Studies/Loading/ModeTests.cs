using DynRd.Pipeline.Tests.Ingestion.Health;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Loading;

public sealed class ModeTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_correction_wins_over_the_file_that_was_archived_for_it(bool byCopying)
    {
        using var sound = new SmallStudy();
        using var study = new SmallStudy();
        string visits = study.Deliver("a.csv", Faulty(200));
        Assert.NotEqual(sound.Effect(), study.Effect());

        File.Copy(visits, study.Folder.PathOf("inbox/z-2025-01.csv"));
        if (byCopying)
            study.Run().Succeeded();
        study.Deliver("a.csv", Patients(0, 200));

        Assert.Equal(sound.Effect(), study.Effect());
    }

    [Theory]
    [InlineData("latest")]
    [InlineData("mirror")]
    public void A_mended_day_that_repeats_the_first_replaces_the_faulty_one(string mode)
    {
        using var study = new SmallStudy(In(mode));
        double sound = study.Effect();
        study.Deliver("b.csv", Faulty(200));
        Assert.NotEqual(sound, study.Effect());

        study.Deliver("c.csv", Patients(0, 200));

        Assert.Equal(sound, study.Effect());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Under_append_a_repeat_that_loses_says_so_and_its_remedy_works(bool firstHasLeft)
    {
        using var study = new SmallStudy();
        double sound = study.Effect();
        study.Deliver("b.csv", Faulty(200));
        double faulty = study.Effect();
        if (firstHasLeft)
            study.Remove("a.csv");
        study.Deliver("c.csv", Patients(0, 200));

        for (int run = 0; run < 2; run++)
        {
            Assert.Equal(faulty, study.Effect());
            Assert.Equal(["outranked-repeat"], study.Cautions());
        }

        Tool.Run("unload", study.Db, study.Folder.PathOf(firstHasLeft ? "inbox/c.csv" : "inbox/a.csv")).Succeeded();
        Assert.Equal(sound, study.Effect());
        Assert.Empty(study.Cautions());
    }

    [Theory]
    [InlineData("append", 200)]
    [InlineData("mirror", 190)]
    [InlineData("latest", 190)]
    public void Erased_patients_leave_unless_the_mode_appends(string mode, int units)
    {
        using var study = new SmallStudy(In(mode));
        study.Run().Succeeded();
        study.Remove("a.csv");
        study.Deliver("b.csv", Patients(10, 190));

        Assert.Equal(units, study.Units());
    }

    [Fact]
    public void An_empty_mirror_stops_the_run_and_loses_nothing()
    {
        using var study = new SmallStudy(In("mirror"));
        study.Run().Succeeded();
        study.Remove("a.csv");

        Assert.Contains("there are no data", study.Run().Error, StringComparison.Ordinal);
        Assert.Equal("2400", study.Query("SELECT count(*) FROM visits"));
    }

    [Fact]
    public void Names_are_in_the_order_of_their_numbers_and_a_later_file_with_an_earlier_name_is_a_caution()
    {
        using var study = new SmallStudy(In("latest"));
        string tenth = study.Deliver("day10.csv", Patients(0, 150));
        File.SetLastWriteTimeUtc(tenth, DateTime.UtcNow.AddHours(-1));
        study.Deliver("day9.csv", Patients(0, 160));

        Assert.Equal(150, study.Units());
        Assert.Equal(["not-newest"], study.Cautions());
    }

    [Theory]
    [InlineData("latest", "inbox")]
    [InlineData("latest", "inbox/*")]
    [InlineData("mirror", "inbox")]
    public void An_extract_folder_is_replaced_whole(string mode, string files)
    {
        using var study = new SmallStudy();
        string load = $"[[load]]\nfiles = '{files}'\nas = 'fhir'\nmode = '{mode}'\nsettle = 0\n";
        study.Define(load + Load.Replace("inbox/*.csv", "visits.csv", StringComparison.Ordinal) + Estimate());
        File.Move(study.Folder.PathOf("inbox/a.csv"), study.Folder.PathOf("visits.csv"));
        study.Deliver("2025-01-01/a.ndjson", Clinic.Observation("1", 100));
        study.Deliver("2025-01-01/b.ndjson", Clinic.Observation("2", 200, patient: "Patient/erased"));
        study.Run().Succeeded();
        if (mode == "mirror")
            Directory.Delete(study.Folder.PathOf("inbox/2025-01-01"), recursive: true);

        study.Deliver("2025-01-02/a.ndjson", Clinic.Observation("1", 101));
        study.Run().Succeeded();

        Assert.Equal("p 101.0", study.Query("SELECT group_concat(patient || ' ' || (value + 0.0)) FROM readings"));
        Assert.DoesNotContain("erased", File.ReadAllText(study.Db), StringComparison.Ordinal);
    }

    [Fact]
    public void Thirty_daily_extracts_take_little_more_room_than_one()
    {
        using var study = new SmallStudy(In("latest") + "diagnostics = false\nbandwidth = 10");
        study.Remove("a.csv");
        var sizes = new List<long>();
        for (int day = 1; day <= 30; day++)
        {
            study.Deliver($"2025-01-{day:00}.csv", Patients(day, 900));
            study.Run().Succeeded();
            sizes.Add(new FileInfo(study.Db).Length);
        }

        Assert.InRange(sizes[^1], sizes[0], 2.5 * sizes[0]);
    }

    [Fact]
    public void Unloading_brings_back_the_rows_that_a_file_had_replaced()
    {
        using var study = new SmallStudy();
        double sound = study.Effect();
        string faulty = study.Deliver("b.csv", Faulty(220));
        study.Run().Succeeded();
        File.Delete(faulty);

        var unloaded = Tool.Run("unload", study.Db, faulty, "--format", "json").Json[0];

        Assert.Equal(2640, unloaded.GetProperty("rows_before").GetInt32());
        Assert.Equal(2400, unloaded.GetProperty("rows").GetInt32());
        Assert.Equal(sound, study.Effect());
        Assert.Contains(
            "Nothing was loaded from",
            Tool.Run("unload", study.Db, faulty).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Unloading_does_the_same_for_an_extract()
    {
        using var clinic = new Clinic();
        clinic.LoadText("a.ndjson", Clinic.Observation("1", 100)).Succeeded();
        clinic.LoadText("b.ndjson", Clinic.Observation("1", 111) + Clinic.Observation("2", 5)).Succeeded();

        Tool.Run("unload", clinic.Db, clinic.Folder.PathOf("b.ndjson")).Succeeded();

        Assert.Equal(["100"], clinic.Rows("SELECT value FROM readings"));
    }

    private static string In(string mode) => $"{Load}mode = '{mode}'\n{Estimate()}";
}
