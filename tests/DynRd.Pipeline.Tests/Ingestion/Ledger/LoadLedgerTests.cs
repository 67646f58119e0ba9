using DynRd.Pipeline.Tests.Estimates;
using DynRd.Pipeline.Tests.Ingestion.Health;
using DynRd.Pipeline.Tests.Studies;

namespace DynRd.Pipeline.Tests.Ingestion.Ledger;

/// <summary>Tables, extracts and kept files follow the same rules. Each file here gives one record a value.</summary>
public sealed class LoadLedgerTests : IDisposable
{
    private const string AgeTheReader = "UPDATE dynrd_files SET reader_version = reader_version - 1";

    private readonly Clinic clinic = new();

    public enum Target
    {
        Table,
        Extract,
    }

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData(Target.Table, "visits-2025-01.txt")]
    [InlineData(Target.Table, "visits_old.txt")]
    [InlineData(Target.Extract, "visits-2025-01.txt")]
    [InlineData(Target.Extract, "visits_old.txt")]
    public void An_export_that_was_renamed_does_not_outrank_its_correction(Target target, string archived)
    {
        Deliver(target, "visits.txt", 100);
        Load(target);
        File.Move(InInbox("visits.txt"), InInbox(archived));
        Deliver(target, "visits.txt", 111);

        Load(target);
        Load(target);

        Assert.Equal("111", Value());
        Assert.Equal(
            [$"in/{archived}", "in/visits.txt"],
            clinic.Rows("SELECT path FROM dynrd_loads ORDER BY position")
        );
    }

    [Theory]
    [InlineData(Target.Table)]
    [InlineData(Target.Extract)]
    public void A_move_is_seen_before_the_file_that_took_the_old_name_is_loaded(Target target)
    {
        Deliver(target, "visits.txt", 100);
        Load(target);
        File.Move(InInbox("visits.txt"), InInbox("old.txt"));
        Deliver(target, "visits.txt", 111);

        Load(target, "old.txt");
        Load(target);

        Assert.Equal("111", Value());
    }

    [Theory]
    [InlineData(Target.Table)]
    [InlineData(Target.Extract)]
    public void A_file_that_has_moved_is_corrected_at_its_new_path(Target target)
    {
        Deliver(target, "a.txt", 100, id: 1);
        Load(target);
        File.Move(InInbox("a.txt"), InInbox("b.txt"));
        Load(target);

        Deliver(target, "b.txt", 111, id: 2);
        Load(target);

        Assert.Equal("111", Value());
    }

    [Fact]
    public void A_study_answers_from_the_correction_of_a_file_that_was_archived_beside_it()
    {
        using SmallStudy study = new();
        using SmallStudy fresh = new();
        string correct = File.ReadAllText(study.Folder.PathOf("inbox/a.csv"));
        string faulty = correct.Replace(".", "1.", StringComparison.Ordinal);
        study.Deliver("a.csv", faulty);
        study.Run();

        study.Deliver("a-2025-01.csv", faulty);
        study.Deliver("a.csv", correct);

        Near.Equal(fresh.Effect(), study.Effect());
        Assert.Equal("2", study.Query("SELECT count(*) FROM dynrd_loads WHERE rows_loaded = 2400"));
    }

    [Theory]
    [InlineData(Target.Table, "a.txt")]
    [InlineData(Target.Table, "copy.txt")]
    [InlineData(Target.Extract, "a.txt")]
    [InlineData(Target.Extract, "copy.txt")]
    public void A_better_reader_reads_its_files_again_once_under_any_name(Target target, string name)
    {
        Deliver(target, "a.txt", 100);
        Deliver(target, "copy.txt", 100);
        Load(target);
        clinic.Rows($"UPDATE readings SET value = -1; {AgeTheReader}");

        Assert.Contains("earlier version of DynRd", Load(target, name));

        Assert.Equal("100", Value());
        Assert.Contains("2 files were already loaded", Load(target));
    }

    [Fact]
    public void A_better_reader_never_forgets_whose_an_export_is()
    {
        const string Export = "Device Timestamp,Record Type,Historic Glucose mg/dL\n2024-01-20 08:00,0,100\n";
        clinic.LoadText("a.csv", Export, "--patient", "ann").Succeeded();
        clinic.Rows($"UPDATE readings SET value = -1; {AgeTheReader}");

        Assert.Contains("load them with those options", clinic.LoadText("a.csv", Export).Succeeded().Error);
        Assert.Equal("ann|-1", clinic.Row("SELECT patient, value FROM readings"));

        clinic.LoadText("a.csv", Export, "--patient", "ann").Succeeded();
        Assert.Equal("ann|100", clinic.Row("SELECT patient, value FROM readings"));
    }

    [Fact]
    public void The_options_given_with_a_copy_of_an_extract_replace_its_rows_and_do_not_double_them()
    {
        const string Rows = Clinic.SyntheaHeader + "01/02/2020,p,e,1-1,x,5,mg/dL,numeric\n";
        clinic.LoadText("a.csv", Rows, "--dates", "mdy").Succeeded();

        clinic.LoadText("b.csv", Rows, "--dates", "dmy").Succeeded();

        Assert.Equal("2020-02-01", clinic.Row("SELECT date(time) FROM readings"));
    }

    [Fact]
    public void A_kept_file_is_in_the_ledger_and_a_better_reader_keeps_it_anew()
    {
        void Estimate() => Balanced.Run(Balanced.File, "--db", clinic.Db).Succeeded();
        Estimate();
        Estimate();
        Assert.Equal(
            "1|balanced|csv|9600",
            clinic.Row("SELECT kept, table_name, format, rows_loaded FROM dynrd_files")
        );

        clinic.Rows(AgeTheReader);
        Estimate();

        Assert.Equal(["balanced", "balanced_2"], clinic.Rows("SELECT table_name FROM dynrd_kept_files ORDER BY 1"));
        Assert.Empty(clinic.Rows("SELECT * FROM dynrd_loads"));
    }

    private string InInbox(string name) => clinic.Folder.PathOf($"in/{name}");

    private void Deliver(Target target, string name, int value, int id = 1) =>
        clinic.Folder.Write(
            $"in/{name}",
            target == Target.Table ? $"id,value\n{id},{value}\n" : Clinic.Observation($"{id}", value)
        );

    /// <summary>Loads one file or all, and gives what was said.</summary>
    private string Load(Target target, string name = "")
    {
        string[] options = target == Target.Table ? ["--table", "readings", "--key", "id"] : [];
        return clinic.Load([InInbox(name), .. options]).Succeeded().Error;
    }

    private string Value() => clinic.Row("SELECT value FROM readings");
}
