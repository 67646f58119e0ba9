namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

public sealed class SyntheaTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void Patients_conditions_and_encounters_are_read()
    {
        clinic.Load(Extracts.PathOf("synthea")).Succeeded();

        Assert.Equal(["a|1961|female|0||", "b|1948|male|1|2021-06-17T00:00:00|0"], clinic.Rows(Extracts.Patients));
        Assert.Equal(
            [
                "a|2020-03-16T00:00:00|0|e1|http://snomed.info/sct|59621000|Essential hypertension",
                "b|2021-02-20T00:00:00|0|e2|http://snomed.info/sct|230690007|Stroke",
            ],
            clinic.Rows(Extracts.Diagnoses)
        );
        Assert.Equal(
            [
                "a|visit|e1||2020-03-16T09:30:00|1|2020-03-16T09:45:00|1",
                "b|admission|e2||2021-02-20T22:15:00|1|2021-02-24T11:00:00|1",
            ],
            clinic.Rows(Extracts.Stays)
        );
    }

    [Fact]
    public void A_medication_runs_until_its_stop()
    {
        clinic.Load(Extracts.PathOf("synthea")).Succeeded();
        Assert.Equal(
            [
                "a|140|drug|given|2020-03-16T09:40:00|||0",
                "a|314076|drug|ordered|2020-03-16T09:45:00|||1",
                "b|433112001|procedure|given|2021-02-20T23:00:00|2021-02-20T23:30:00|1|0",
                "b|309362|drug|ordered|2021-02-21T08:00:00|2021-03-23T08:00:00|1|0",
            ],
            clinic.Rows(Extracts.Treatments)
        );
    }

    [Theory]
    [InlineData("allergies", "START,STOP,PATIENT,ENCOUNTER,CODE,DESCRIPTION")]
    [InlineData("allergies", "START,STOP,PATIENT,ENCOUNTER,CODE,SYSTEM,DESCRIPTION,TYPE,CATEGORY,REACTION1")]
    [InlineData("careplans", "Id,START,STOP,PATIENT,ENCOUNTER,CODE,DESCRIPTION,REASONCODE,REASONDESCRIPTION")]
    [InlineData("devices", "START,STOP,PATIENT,ENCOUNTER,CODE,DESCRIPTION,UDI")]
    [InlineData("supplies", "DATE,PATIENT,ENCOUNTER,CODE,DESCRIPTION,QUANTITY")]
    public void Tables_shaped_like_conditions_are_not_taken_for_them(string table, string header)
    {
        string folder = clinic.Copy("synthea");
        IEnumerable<string> cells = header.Split(',').Select(_ => "2020-03-16");
        clinic.Folder.Write($"synthea/{table}.csv", $"{header}\n{string.Join(',', cells)}\n");

        Assert.Contains($"{table}.csv", clinic.Load(folder).Succeeded().Error);

        Assert.Equal(Extracts.RecordsOf(Extracts.PathOf("synthea")), clinic.Records());
    }

    [Theory]
    [InlineData("conditions.csv")]
    [InlineData("conditions/part-00000.csv")]
    [InlineData("conditions/data_0.csv")]
    public void Older_conditions_are_told_by_their_name(string file)
    {
        clinic.Folder.Write(file, "START,STOP,PATIENT,ENCOUNTER,CODE,DESCRIPTION\n2020-03-16,,a,e1,230690007,Stroke\n");
        clinic.Load(clinic.Folder.Root).Succeeded();
        Assert.Equal("SNOMED|230690007", clinic.Row("SELECT system, code FROM dynrd_diagnoses"));
    }

    [Fact]
    public void Nobody_is_born_in_the_future_because_a_spreadsheet_dropped_the_century()
    {
        const string Patients = "Id,BIRTHDATE,DEATHDATE,GENDER\na,7/23/66,,F\nb,11/29/85,,M\nc,1/15/04,,M\n";

        string said = clinic.LoadText("a.csv", Patients, "--as", "synthea", "--dates", "mdy").Succeeded().Error;

        Assert.Equal(["1966", "1985", "2004"], clinic.Rows("SELECT birth_year FROM dynrd_patients ORDER BY patient"));
        Assert.Contains("a century earlier", said);
    }
}
