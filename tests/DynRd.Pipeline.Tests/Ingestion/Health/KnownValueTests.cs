namespace DynRd.Pipeline.Tests.Ingestion.Health;

/// <summary>Public extracts, each recognised without --as.</summary>
public sealed class KnownValueTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("synthea", "2339-0|32|5|87.2625", "8480-6|88|11|115.6136")]
    [InlineData("omop", "2339-0|229|10|85.5834", "8480-6|726|28|120.7066")]
    [InlineData("omop/MEASUREMENT.csv", "2339-0|229|10|85.5834", "8480-6|726|28|120.7066")]
    [InlineData("fhir/Observation.ndjson", "2339-0|49|5|85.6271", "8480-6|83|9|132.083")]
    [InlineData("fhir/bundle.json", "2339-0|10|1|86.633", "8480-6|10|1|118.7781")]
    [InlineData("mimic", "50931|2711|100|144.0299", "50971|3019|100|4.1947")]
    public void Readings_patients_and_means_are_the_known_ones(string path, string first, string second)
    {
        clinic.Load(TestFiles.Shared($"data/{path}")).Succeeded();
        Assert.Equal(
            [first, second],
            clinic.Rows(
                """
                SELECT code, count(*), count(DISTINCT patient), round(avg(value), 4) FROM readings
                WHERE code IN ('2339-0', '8480-6', '50931', '50971') GROUP BY code ORDER BY code
                """
            )
        );
    }

    [Theory]
    [InlineData("omop", "28|13|3", "883|0")]
    [InlineData("mimic", "100|43|31", "17334|0")]
    [InlineData("synthea", "11|7|1", "173|19")]
    public void Patients_women_deaths_and_courses_are_the_known_ones(string path, string patients, string courses)
    {
        clinic.Load(TestFiles.Shared($"data/{path}")).Succeeded();
        Assert.Equal(
            patients,
            clinic.Row("SELECT count(birth_year), sum(sex = 'female'), sum(dead) FROM dynrd_patients")
        );
        Assert.Equal(courses, clinic.Row("SELECT count(*), sum(ongoing) FROM treatments"));
    }

    [Theory]
    [InlineData("Dexcom.txt", "glucose|1411|0|2018-11-01", "glucose-meter|12|0|2018-11-01")]
    [InlineData("Clarity_Export_synthetic.csv", "glucose|3922|5|1961-04-12")]
    [InlineData("Libre.csv", "glucose|1337|0|2018-08-01")]
    [InlineData("FreeStyle_Libre_3_synthetic.csv", "glucose|4305|0|1961-04-12", "glucose-scan|316|0|1961-04-12")]
    public void Device_exports_have_the_known_counts(string file, params string[] expected)
    {
        clinic.Load(TestFiles.Shared($"data/cgm/{file}")).Succeeded();
        Assert.Equal(
            expected,
            clinic.Rows(
                "SELECT code, count(*), count(censored), date(min(time)) FROM readings GROUP BY code ORDER BY code"
            )
        );
    }

    [Theory]
    [InlineData("synthea", "Temika453", "Kirlin Village", "727 Lind", "2011-03-18")]
    [InlineData("cgm/Dexcom.txt", "Testerson", "1/1/00", "2000-01-01")]
    [InlineData("cgm/Libre.csv", "Testerson", "Test Author", "1/1/00")]
    [InlineData("cgm/FreeStyle_Libre_3_synthetic.csv", "Gagarin")]
    public void Names_addresses_and_birth_dates_are_neither_stored_nor_printed(string path, params string[] secrets)
    {
        ToolResult result = clinic.Load(TestFiles.Shared($"data/{path}")).Succeeded();
        string everything = result.Output + result.Error + File.ReadAllText(clinic.Db, System.Text.Encoding.Latin1);
        Assert.All(secrets, secret => Assert.False(everything.Contains(secret, StringComparison.Ordinal), secret));
    }
}
