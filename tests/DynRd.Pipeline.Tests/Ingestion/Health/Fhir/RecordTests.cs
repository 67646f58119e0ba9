using static DynRd.Pipeline.Tests.Ingestion.Health.Clinic;
using static DynRd.Pipeline.Tests.Ingestion.Health.Fhir.Resources;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Fhir;

/// <summary>Patients, conditions and encounters, and what observations say of them.</summary>
public sealed class RecordTests : IDisposable
{
    private const string Stay = "{'start':'2020-03-01','end':'2020-03-04'}";
    private const string Onset = "'onsetDateTime':'2020-03-01'";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("'birthDate':'1961-07-23','gender':'female','deceasedBoolean':false", "1961|female|0|")]
    [InlineData("'birthDate':'1961','gender':'unknown','deceasedBoolean':true", "1961||1|")]
    [InlineData("'birthDate':'1961-07','deceasedDateTime':'2021-02-03T04:05:06+01:00'", "1961||1|2021-02-03")]
    [InlineData("'gender':'other','deceasedDateTime':'2021'", "|other|1|")]
    public void A_patient_has_a_year_of_birth_a_sex_and_a_death(string rest, string expected)
    {
        clinic.LoadText("a.ndjson", Patient("p", rest)).Succeeded();
        Assert.Equal(expected, clinic.Row("SELECT birth_year, sex, dead, date(death_time) FROM dynrd_patients"));
    }

    [Fact]
    public void Names_addresses_and_birthdays_stay_out_of_the_database()
    {
        const string Personal = """
            'birthDate':'1961-07-23','name':[{'family':'Quill'}],'address':[{'city':'Zennor'}],
            'identifier':[{'value':'MRN4242'}]
            """;
        clinic.LoadText("a.ndjson", Patient("p", Personal)).Succeeded();

        string stored = string.Concat(Directory.GetFiles(clinic.Folder.Root, "clinic.db*").Select(File.ReadAllText));

        Assert.DoesNotMatch("1961-07|Quill|Zennor|MRN4242", stored);
    }

    [Theory]
    [InlineData(Onset + ",'recordedDate':'2021-01-01','abatementDateTime':'2020-04-01'", "2020-03-01", "1 diagnosis")]
    [InlineData("'onsetPeriod':" + Stay, "2020-03-01", "1 diagnosis")]
    [InlineData("'onsetDateTime':'2019','recordedDate':'2021-01-01'", "2021-01-01", "when they were recorded")]
    [InlineData("'onsetAge':{'value':50}", null, "without a full date")]
    [InlineData(Onset + ",'verificationStatus':{'coding':[{'code':'provisional'}]}", "2020-03-01", "provisional")]
    [InlineData(Onset + ",'verificationStatus':{'coding':[{'code':'refuted'}]}", null, "refuted")]
    [InlineData(Onset + ",'verificationStatus':{'coding':[{'code':'entered-in-error'}]}", null, "in error")]
    public void A_condition_is_a_diagnosis_unless_it_was_refuted(string rest, string? date, string said)
    {
        ToolResult result = clinic.LoadText("a.ndjson", Of("Condition", "1", $"'code':{{'text':'x'}},{rest}"));

        Assert.Contains(said, result.Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(date, clinic.Rows("SELECT date(time) FROM dynrd_diagnoses").SingleOrDefault());
    }

    [Theory]
    [InlineData("IMP")]
    [InlineData("EMER")]
    public void A_condition_with_no_date_has_that_of_its_encounters_end(string kind)
    {
        string condition = Of("Condition", "1", "'code':{'text':'x'},'encounter':{'reference':'Encounter/e'}");
        Assert.Contains("left out", clinic.LoadText("a.ndjson", condition).Error, StringComparison.Ordinal);

        clinic.LoadText("b.ndjson", Of("Encounter", "e", $"'class':{{'code':'{kind}'}},'period':{Stay}")).Succeeded();

        Assert.Equal("2020-03-04", clinic.Row("SELECT date(time) FROM dynrd_diagnoses"));
    }

    [Theory]
    [InlineData("'class':{'code':'IMP'},'period':" + Stay, "admission|2020-03-04")]
    [InlineData("'class':[{'coding':[{'code':'ACUTE'}]}],'actualPeriod':" + Stay, "admission|2020-03-04")]
    [InlineData("'class':{'code':'IMP'},'status':'in-progress','period':{'start':'2020-03-01'}", "admission|")]
    [InlineData("'class':{'code':'EMER'},'period':" + Stay, "visit|2020-03-04")]
    [InlineData("'class':{'code':'AMB'},'period':{'start':'2020-03-01'}", "visit|2020-03-01")]
    [InlineData("'period':{'start':'2020-03-01T23:00:00Z'},'length':{'value':2,'code':'h'}", "visit|2020-03-02")]
    [InlineData("'class':{'code':'IMP'},'status':'planned','period':" + Stay, null)]
    public void An_encounter_is_an_admission_or_a_visit(string rest, string? expected)
    {
        clinic.LoadText("a.ndjson", Of("Encounter", "1", rest)).Succeeded();
        Assert.Equal(expected, clinic.Rows("SELECT kind, date(end_time) FROM dynrd_stays").SingleOrDefault());
    }

    [Theory]
    [InlineData("'encounter':{'reference':'Encounter/e'},", "e")]
    [InlineData("'encounter':{'reference':'urn:uuid:7'},", "e")]
    [InlineData("'context':{'reference':'https://example.org/Encounter/e/_history/1'},", "e")]
    [InlineData("'context':{'reference':'EpisodeOfCare/e'},", "")]
    public void A_record_belongs_to_its_encounter(string reference, string stay)
    {
        string bundle = Bundle(
            "",
            Entry(Observation("1", 100, reference)),
            Entry(Of("Encounter", "ward", "'partOf':{'reference':'urn:uuid:7'},'period':" + Stay)),
            Entry(Of("Encounter", "e", "'period':" + Stay), uuid: "7")
        );
        clinic.LoadText("a.json", bundle).Succeeded();

        Assert.Equal(stay, clinic.Row("SELECT stay FROM readings"));
        Assert.Equal(["e|", "ward|e"], clinic.Rows("SELECT stay, part_of FROM dynrd_stays ORDER BY stay"));
    }

    [Fact]
    public void An_observation_of_someone_else_or_of_unknown_meaning_is_skipped_and_counted()
    {
        const string Modifier = "'modifierExtension':[{'url':'u','valueBoolean':true}],";
        string text =
            Observation("1", 1, "'focus':[{'display':'fetus'}],")
            + Observation("2", 2, Modifier)
            + Observation("3", 3, "'focus':[{'reference':'Patient/p'}],")
            + Observation("4", 4, $"'component':[{{{Modifier}'code':{{'text':'x'}},'valueInteger':5}}],");

        string said = clinic.LoadText("a.ndjson", text).Succeeded().Error;

        Assert.Equal(["3", "4"], clinic.Rows("SELECT value FROM readings ORDER BY value"));
        Assert.All(
            ["resources whose focus", "resources with a modifierExtension", "components with a modifierExtension"],
            reason => Assert.Contains(reason, said, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Every_code_keeps_its_system()
    {
        const string Rest = """
            'effectiveDateTime':'2020-01-01','valueInteger':1,'code':{'coding':[
            {'system':'lab-a','code':'10 01'},{'system':'http://loinc.org','code':'1-1'},{'code':'1-1'}]}
            """;
        clinic.LoadText("a.ndjson", Of("Observation", "1", Rest)).Succeeded();
        Assert.Equal("http://loinc.org|1-1|lab-a|10_01 |1-1", clinic.Row("SELECT system, code, codings FROM readings"));
    }
}
