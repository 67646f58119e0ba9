using System.Formats.Tar;
using System.IO.Compression;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

/// <summary>What becomes of a user's tables, and of the extracts that 1.0.0 loaded.</summary>
public sealed class UpgradeTests : IDisposable
{
    private static readonly string[] NaturalNames =
    [
        "patients",
        "events",
        "diagnoses",
        "conditions",
        "stays",
        "admissions",
        "encounters",
        "orders",
        "concepts",
        "ancestors",
        "person",
        "death",
    ];

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("omop")]
    [InlineData("mimic")]
    [InlineData("synthea")]
    public void A_released_database_gains_all_that_a_new_one_has(string format)
    {
        Unpack(Extracts.PathOf("loaded-by-1.0.0.tar.gz"));
        File.Move(clinic.Folder.PathOf($"{format}.db"), clinic.Db);
        MakeOwnTables();
        string[] own = OwnTables();
        string folder = clinic.Folder.PathOf(format);

        clinic.Load(folder).Succeeded();

        Assert.Equal(Extracts.RecordsOf(folder), clinic.Records());
        Assert.Equal(own, OwnTables());
        Assert.Equal("0", clinic.Row("SELECT count(*) FROM dynrd_superseded_readings"));
        Assert.DoesNotContain("Read ", clinic.Load(folder).Succeeded().Error);
    }

    [Fact]
    public void The_released_study_folder_gains_the_new_columns_and_records()
    {
        Unpack(TestFiles.InRepository("tests/Fixtures/released/1.0.0.tar.gz"));
        MakeOwnTables();
        string[] own = OwnTables();
        clinic.Folder.Write("extract/Patient.ndjson", """{"resourceType":"Patient","id":"1","birthDate":"1961"}""");

        clinic.Load(clinic.Folder.PathOf("extract")).Succeeded();

        Assert.Equal("60|60", clinic.Row("SELECT count(*), count(system) FROM readings"));
        Assert.Equal("1|1961", clinic.Row("SELECT patient, birth_year FROM dynrd_patients"));
        Assert.Equal(own, OwnTables());
    }

    [Fact]
    public void A_table_of_patients_that_is_loaded_by_itself_is_still_a_plain_one()
    {
        string patients = Extracts.PathOf("synthea/patients.csv");

        Assert.Contains("--as synthea", clinic.Load(patients).Succeeded().Error);
        clinic.Load(Extracts.PathOf("synthea")).Succeeded();

        Assert.Equal(["Quillfeather", "Marchbanks"], clinic.Rows("SELECT LAST FROM patients ORDER BY Id"));
        Assert.Equal("2", clinic.Row("SELECT count(*) FROM dynrd_patients"));
    }

    private void MakeOwnTables()
    {
        foreach (string name in NaturalNames)
            clinic.Rows($"CREATE TABLE IF NOT EXISTS {name} AS SELECT '{name}' AS mine");
    }

    private string[] OwnTables() => [.. NaturalNames.SelectMany(name => clinic.Rows($"SELECT * FROM {name}"))];

    private void Unpack(string archive)
    {
        using var content = new GZipStream(File.OpenRead(archive), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(content, clinic.Folder.Root, overwriteFiles: false);
    }
}
