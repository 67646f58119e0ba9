using System.Text;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

public sealed class PrivacyTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData(Clinic.SyntheaHeader + "2020-03-01,a,e,45401-7,Postal code,02139,,text\n")]
    [InlineData("person_id,observation_concept_id,observation_date,value_as_number\n1,4083587,2020-03-01,19610719\n")]
    public void A_postcode_or_birth_date_is_no_reading(string table)
    {
        string said = clinic.LoadText("observations.csv", table).Succeeded().Error;

        Assert.Empty(clinic.Rows("SELECT value FROM readings"));
        Assert.Contains("a birth date or an address: 1.", said, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("omop", "PERSON", "5,8532,Thistlewood,,,1977-09-30,,,,,,,,,,,,")]
    [InlineData("synthea", "patients", "c,1977-09-30,Thistlewood")]
    public void Names_addresses_and_birth_dates_stay_out_even_of_rejected_rows(string format, string table, string bad)
    {
        string[] secrets = ["Quillfeather", "Marchbanks", "Thistlewood", "Larkspur", "07-23", "11-29", "09-30"];
        string folder = clinic.Copy(format);
        File.AppendAllText(Path.Combine(folder, $"{table}.csv"), bad + "\n");

        ToolResult stopped = clinic.Load(folder);
        ToolResult loaded = clinic.Load(folder, "--rejects").Succeeded();

        Assert.Equal("1", clinic.Row("SELECT count(*) FROM dynrd_rejects"));
        string everything = stopped.Error + loaded.Error + loaded.Output + File.ReadAllText(clinic.Db, Encoding.Latin1);
        Assert.All(secrets, secret => Assert.DoesNotContain(secret, everything));
    }
}
