using System.Text;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

public sealed class PrivacyTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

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
