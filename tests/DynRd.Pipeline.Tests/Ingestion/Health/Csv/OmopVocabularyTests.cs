namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

/// <summary>What OMOP's concepts and their hierarchy say of diagnoses and visits.</summary>
public sealed class OmopVocabularyTests : IDisposable
{
    private const string Conditions = "person_id,condition_concept_id,condition_start_date";
    private const string Hierarchy = "ancestor_concept_id,descendant_concept_id\n";
    private const string Readings =
        "person_id,measurement_concept_id,measurement_date,value_as_number\n1,7,2020-01-01,140\n2,7,2020-01-01,150\n";

    private readonly Clinic clinic = new();

    public OmopVocabularyTests() => clinic.Folder.Write("cdm/MEASUREMENT.csv", Readings);

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData(Hierarchy)]
    public void Descendants_are_refused_where_only_drug_strengths_were_loaded(string hierarchy)
    {
        clinic.Folder.Write("cdm/CONDITION_OCCURRENCE.csv", $"{Conditions}\n1,10,2020-05-01\n2,11,2020-05-01\n");
        clinic.Folder.Write("cdm/DRUGS.csv", "person_id,drug_concept_id,drug_exposure_start_date\n1,5,2020-02-01\n");
        clinic.Folder.Write("cdm/DRUG_STRENGTH.csv", "drug_concept_id,ingredient_concept_id\n5,6\n");
        clinic.Folder.Write("cdm/CONCEPT_ANCESTOR.csv", hierarchy);
        Load("cdm");

        ToolResult refused = Panel("descendants:10");

        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("needs OMOP's table CONCEPT_ANCESTOR", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Descendants_are_refused_until_a_later_delivery_has_the_hierarchy_too()
    {
        clinic.Folder.Write("cdm/CONDITION_OCCURRENCE.csv", $"{Conditions}\n1,10,2020-05-01\n");
        string hierarchy = clinic.Folder.Write("cdm/CONCEPT_ANCESTOR.csv", Hierarchy + "10,10\n10,11\n");
        string later = clinic.Folder.Write("later/CONDITION_OCCURRENCE.csv", $"{Conditions}\n2,11,2020-05-01\n");
        Load("cdm");
        Load("later");
        Assert.Contains("what lies above 1 concept.", Panel("descendants:10").Error, StringComparison.Ordinal);

        clinic.Load(later, hierarchy).Succeeded();

        Assert.Equal(["1", "2"], PatientsWith("descendants:10"));
    }

    [Theory]
    [InlineData("32902,final", 1, false)]
    [InlineData("0,Ruled out", 0, false)]
    [InlineData(",refuted", 0, false)]
    [InlineData("99,", 0, false)]
    [InlineData("32899,", 1, true)]
    [InlineData(",Provisional", 1, true)]
    [InlineData(",rule-out", 1, true)]
    [InlineData(",cannot be ruled out", 1, true)]
    public void A_condition_counts_unless_it_was_ruled_out(string status, int diagnoses, bool isNoted)
    {
        const string Header = $"{Conditions},condition_status_concept_id,condition_status_source_value";
        const string Concepts = "concept_id,concept_name,vocabulary_id,concept_code\n99,Ruled out,SNOMED,1\n";
        clinic.Folder.Write("cdm/CONDITION_OCCURRENCE.csv", $"{Header}\n1,10,2020-05-01,{status}\n");
        clinic.Folder.Write("cdm/CONCEPT.csv", Concepts);

        string said = Load("cdm");

        Assert.Equal(diagnoses, clinic.Rows("SELECT code FROM dynrd_diagnoses").Length);
        Assert.Equal(diagnoses == 0, said.Contains("ruled out", StringComparison.Ordinal));
        Assert.Equal(isNoted, said.Contains("provisional", StringComparison.Ordinal));
    }

    [Fact]
    public void A_visit_below_an_inpatient_concept_is_an_admission_and_is_noted_without_the_hierarchy()
    {
        clinic.Folder.Write(
            "cdm/VISIT_OCCURRENCE.csv",
            """
            visit_occurrence_id,person_id,visit_concept_id,visit_start_date,visit_end_date
            1,1,20,2020-05-01,2020-05-04
            2,2,21,2020-05-01,2020-05-01
            3,2,9203,2020-06-01,2020-06-02

            """
        );
        Assert.Contains("for want of a concept or of CONCEPT_ANCESTOR: 1.", Load("cdm"), StringComparison.Ordinal);

        clinic.Folder.Write("cdm/CONCEPT_ANCESTOR.csv", Hierarchy + "9201,20\n9202,21\n");

        Assert.DoesNotContain("overnight", Load("cdm"), StringComparison.Ordinal);
        Assert.Equal(["1"], PatientsWith("admission"));
    }

    [Fact]
    public void A_study_may_load_the_dictionaries_in_a_step_of_their_own()
    {
        string study = clinic.Folder.PathOf("demo");
        Tool.Run("init", study, "--example", "pressure", "--patients", "1500").Succeeded();
        Directory.CreateDirectory(Path.Combine(study, "athena"));
        File.Move(Path.Combine(study, "inbox/CONCEPT.csv.gz"), Path.Combine(study, "athena/CONCEPT.csv.gz"));
        File.AppendAllText(Path.Combine(study, "study.toml"), "[[load]]\nfiles = 'athena'\nsettle = 0\n");

        Tool.Run("run", study).Succeeded();

        ToolResult codes = Tool.Run("codes", Path.Combine(study, "clinic.db"), "230690007").Succeeded();
        Assert.Contains("Cerebrovascular accident", codes.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Dictionaries_that_are_loaded_by_themselves_say_how_to_use_them()
    {
        string file = clinic.Folder.Write("vocabulary/CONCEPT_ANCESTOR.csv", Hierarchy + "10,11\n");

        ToolResult folder = clinic.Load(clinic.Folder.PathOf("vocabulary"));

        Assert.Equal(1, folder.ExitCode);
        Assert.Contains("in the same load as the records", folder.Error, StringComparison.Ordinal);
        Assert.Contains("name both in one load", clinic.Load(file).Succeeded().Error, StringComparison.Ordinal);
    }

    private string Load(string folder) => clinic.Load(clinic.Folder.PathOf(folder)).Succeeded().Error;

    private ToolResult Panel(string events) =>
        Tool.Run(["panel", clinic.Db, "years", "--running-code", "7", "--outcome-event", events, "--every", "year"]);

    private string[] PatientsWith(string events)
    {
        Panel(events).Succeeded();
        return clinic.Rows("SELECT unit FROM years WHERE outcome = 1 ORDER BY unit");
    }
}
