namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

public sealed class MimicTests : IDisposable
{
    /// <summary>The other tables of hosp and icu, with the columns that might mislead.</summary>
    private static readonly Dictionary<string, string> OtherTables = new()
    {
        ["hosp/transfers"] = "subject_id,hadm_id,transfer_id,careunit,intime,outtime",
        ["hosp/pharmacy"] = "subject_id,hadm_id,pharmacy_id,poe_id,starttime,stoptime,medication",
        ["hosp/emar_detail"] = "subject_id,emar_id,pharmacy_id,dose_given",
        ["hosp/hcpcsevents"] = "subject_id,hadm_id,chartdate,hcpcs_cd",
        ["hosp/microbiologyevents"] = "subject_id,hadm_id,chartdate,charttime,test_itemid",
        ["hosp/omr"] = "subject_id,chartdate,result_name,result_value",
        ["hosp/drgcodes"] = "subject_id,hadm_id,drg_code,description",
        ["icu/outputevents"] = "subject_id,hadm_id,stay_id,charttime,itemid,value,valueuom",
        ["icu/datetimeevents"] = "subject_id,hadm_id,stay_id,charttime,itemid,value,warning",
        ["icu/ingredientevents"] = "subject_id,hadm_id,stay_id,starttime,endtime,itemid,amount,originalamount",
    };

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void Birth_comes_from_the_anchors_and_a_death_in_hospital_has_its_time()
    {
        clinic.Load(Extracts.PathOf("mimic")).Succeeded();
        Assert.Equal(
            ["1|2098|female|1|2152-03-16T04:10:00|1", "2|2089|male|1|2181-01-25T00:00:00|0"],
            clinic.Rows(Extracts.Patients)
        );
    }

    [Fact]
    public void Intensive_care_lies_within_its_admission()
    {
        clinic.Load(Extracts.PathOf("mimic")).Succeeded();
        Assert.Equal(
            [
                "1|admission|10||2150-03-13T21:00:00|1|2150-03-16T14:30:00|1",
                "1|admission|11||2152-03-14T00:00:00|1|2152-03-16T04:10:00|1",
                "2|admission|20||2180-07-22T08:00:00|1|2180-07-25T12:00:00|1",
                "2|icu|200|20|2180-07-22T09:00:00|1|2180-07-23T17:00:00|1",
            ],
            clinic.Rows(Extracts.Stays)
        );
    }

    [Fact]
    public void Diagnoses_are_dated_by_their_discharge_whenever_it_arrives()
    {
        const string Dates = "SELECT time, dated_by FROM dynrd_diagnoses";
        string said = clinic.Load(Extracts.PathOf("mimic/hosp/diagnoses_icd.csv"), "--as", "mimic").Succeeded().Error;
        Assert.Contains("left out (2)", said);
        Assert.Empty(clinic.Rows(Dates));

        said = clinic.Load(Extracts.PathOf("mimic/hosp/labevents.csv")).Succeeded().Error;
        Assert.Contains("the last record of their stay (1); left out (1)", said);
        Assert.Equal("2150-03-15T05:00:00|last record", clinic.Row(Dates));

        clinic.Load(Extracts.PathOf("mimic")).Succeeded();
        Assert.Equal(
            [
                "1|2150-03-16T14:30:00|1|10|ICD10CM|E876|Hypokalemia",
                "2|2180-07-25T12:00:00|1|20|ICD9CM|0389|Unspecified septicemia",
            ],
            clinic.Rows(Extracts.Diagnoses)
        );
    }

    [Fact]
    public void What_was_given_replaces_what_was_ordered()
    {
        string said = clinic.Load(Extracts.PathOf("mimic")).Succeeded().Error;

        Assert.Equal(
            [
                "1|Potassium Chloride|drug|given|2150-03-14T08:20:00|||0",
                "1|Heparin|drug|given|2150-03-14T09:45:00|2150-03-15T18:00:00|1|0",
                "2|225792|procedure|given|2180-07-22T09:30:00|2180-07-23T06:00:00|1|0",
                "2|MICROK10|drug|ordered|2180-07-22T10:00:00|2180-07-23T10:00:00|1|0",
                "2|225166|drug|given|2180-07-22T11:00:00|2180-07-22T12:00:00|1|0",
                "2|0389|procedure|given|2180-07-23T00:00:00|||0",
            ],
            clinic.Rows(Extracts.Treatments)
        );
        Assert.Contains("end before they start (1)", said);
        Assert.Contains("only those given count (3)", said);
        Assert.Equal(
            ["1|1", "1|0", "2|1"],
            clinic.DailyPanel("50971", "unit, treatment", "--treatment-code", "MICROK10")
        );
    }

    [Theory]
    [InlineData("Administered", "given")]
    [InlineData("Delayed Administered", "given")]
    [InlineData("Partial Administered", "given")]
    [InlineData("Administered in Other Location", "given")]
    [InlineData("Restarted", "given")]
    [InlineData("Not Given", null)]
    [InlineData("Not Given per Sliding Scale", null)]
    [InlineData("Not Started", null)]
    [InlineData("Hold Dose", null)]
    [InlineData("Assessed", "ordered")]
    [InlineData("Not Stopped", "ordered")]
    public void The_nurses_entry_decides_what_came_of_an_order(string entry, string? stage)
    {
        clinic.Folder.Write("prescriptions.csv", "subject_id,pharmacy_id,starttime,drug\n1,5,2150-03-01 08:00,KCl\n");
        clinic.Folder.Write(
            "emar.csv",
            $"subject_id,pharmacy_id,charttime,medication,event_txt\n1,5,2150-03-01 09:00,KCl,{entry}\n"
        );
        clinic.Load(clinic.Folder.Root).Succeeded();

        Assert.Equal(stage, clinic.Rows("SELECT stage FROM treatments").SingleOrDefault());
    }

    [Fact]
    public void Orders_return_when_their_doses_are_corrected_away()
    {
        string folder = clinic.Copy("mimic");
        clinic.Load(folder).Succeeded();
        clinic.Folder.Write("mimic/hosp/emar.csv", "subject_id,charttime,event_txt\n");

        clinic.Load(folder).Succeeded();

        Assert.Equal("4", clinic.Row("SELECT count(*) FROM treatments WHERE stage = 'ordered'"));
        Assert.Equal(Extracts.RecordsOf(folder), clinic.Records());
    }

    [Fact]
    public void A_transfusion_counts_and_a_cancelled_order_does_not()
    {
        clinic.Load(Extracts.PathOf("faults/mimic-icu")).Succeeded();

        Assert.Equal("225168", clinic.Row("SELECT code FROM treatments"));
        Assert.Equal(
            ["3.5|1", "4.1|0", "3.7|0", "4|0"],
            clinic.DailyPanel("50971", "running, treatment", "--per", "stay", "--treatment-code", "225168")
        );
        Assert.Equal(["2", "2"], clinic.Rows("SELECT count(*) FROM days GROUP BY unit"));
    }

    [Fact]
    public void No_other_table_stops_a_load_or_adds_to_it()
    {
        string folder = clinic.Copy("mimic");
        foreach ((string table, string header) in OtherTables)
        {
            IEnumerable<string> cells = header
                .Split(',')
                .Select(column => column.EndsWith("time", StringComparison.Ordinal) ? "2150-03-14 08:00:00" : "1");
            clinic.Folder.Write($"mimic/{table}.csv", $"{header}\n{string.Join(',', cells)}\n");
        }

        clinic.Load(folder).Succeeded();

        Assert.Equal(Extracts.RecordsOf(Extracts.PathOf("mimic")), clinic.Records());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_tables_may_arrive_one_by_one_in_any_order(int seed)
    {
        string[] tables = [.. Extracts.TablesOf("mimic").Keys.Order(StringComparer.Ordinal)];
        new Random(seed).Shuffle(tables);

        foreach (string table in tables.Where(table => !table.Contains("d_", StringComparison.Ordinal)))
            clinic.Load(Extracts.PathOf($"mimic/{table}.csv"), "--as", "mimic").Succeeded();

        Assert.Equal(Extracts.RecordsOf(Extracts.PathOf("mimic")), clinic.Records());
    }
}
