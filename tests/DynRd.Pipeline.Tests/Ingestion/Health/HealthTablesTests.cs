using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Tests.Estimates;
using DynRd.Pipeline.Tests.Studies;
using static DynRd.Pipeline.Tests.Ingestion.Health.Clinic;

namespace DynRd.Pipeline.Tests.Ingestion.Health;

/// <summary>Migrations define the tables of health records, and only an extract takes their plain names.</summary>
public sealed class HealthTablesTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void Each_kind_of_record_gets_the_columns_that_a_migration_defines()
    {
        string[] Columns(string table) => clinic.Rows($"SELECT name FROM pragma_table_info('{table}')");

        clinic.LoadText("a.ndjson", Observation("1", 100)).Succeeded();

        Assert.All(RecordKind.All, kind => Assert.NotEmpty(Columns(kind.Table)));
        Assert.All(RecordKind.All, kind => Assert.Equal(Columns(kind.Superseded), Columns(kind.Table)));
    }

    [Fact]
    public void A_kind_that_is_new_to_a_database_gets_its_table_and_the_files_stay_loaded()
    {
        clinic.LoadText("a.ndjson", Observation("1", 100)).Succeeded();
        clinic.Rows("DROP TABLE treatments; DELETE FROM dynrd_record_tables WHERE name = 'treatments'");

        Assert.Contains("already loaded", clinic.LoadText("a.ndjson", Observation("1", 100)).Succeeded().Error);

        Assert.Equal("1|0", clinic.Row("SELECT count(*), (SELECT count(*) FROM treatments) FROM readings"));
    }

    [Fact]
    public void A_kept_file_may_take_the_name()
    {
        string file = clinic.Folder.PathOf("readings.csv");
        File.Copy(Balanced.File, file);

        Balanced.Run(file, "--db", clinic.Db).Succeeded();

        Assert.Equal("9600", clinic.Row("SELECT count(*) FROM readings"));
    }

    [Fact]
    public void A_studys_load_and_step_may_take_the_names()
    {
        string load = SmallStudy.Load.Replace("visits", "readings", StringComparison.Ordinal);
        string step = SmallStudy.Script("CREATE VIEW treatments AS SELECT * FROM readings");
        using SmallStudy study = new(load + step + SmallStudy.Estimate(table: "treatments"));
        using SmallStudy plain = new();

        Near.Equal(plain.Effect(), study.Effect());
    }
}
