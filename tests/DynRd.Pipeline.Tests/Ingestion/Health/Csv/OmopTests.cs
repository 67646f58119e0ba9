using DynRd.Pipeline.Ingestion.Files;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

public sealed class OmopTests : IDisposable
{
    /// <summary>The other tables of versions 5.3 and 5.4, with the columns that might mislead.</summary>
    private static readonly Dictionary<string, string> OtherTables = new()
    {
        ["DRUG_ERA"] = "drug_era_id,person_id,drug_concept_id,drug_era_start_date,drug_era_end_date,gap_days",
        ["DOSE_ERA"] = "dose_era_id,person_id,drug_concept_id,unit_concept_id,dose_value,dose_era_start_date",
        ["CONDITION_ERA"] = "condition_era_id,person_id,condition_concept_id,condition_era_start_date",
        ["VISIT_DETAIL"] = "visit_detail_id,person_id,visit_detail_start_date,visit_occurrence_id",
        ["DEVICE_EXPOSURE"] = "device_exposure_id,person_id,device_concept_id,device_exposure_start_date",
        ["NOTE"] = "note_id,person_id,note_date,note_text",
        ["NOTE_NLP"] = "note_nlp_id,note_id,note_nlp_concept_id,nlp_date",
        ["SPECIMEN"] = "specimen_id,person_id,specimen_concept_id,specimen_date,unit_concept_id",
        ["FACT_RELATIONSHIP"] = "domain_concept_id_1,fact_id_1,domain_concept_id_2,fact_id_2",
        ["LOCATION"] = "location_id,address_1,city,zip",
        ["CARE_SITE"] = "care_site_id,care_site_name,location_id",
        ["PROVIDER"] = "provider_id,provider_name,year_of_birth,gender_concept_id",
        ["PAYER_PLAN_PERIOD"] = "payer_plan_period_id,person_id,payer_plan_period_start_date",
        ["COST"] = "cost_id,cost_event_id,cost_domain_id,drg_concept_id",
        ["EPISODE"] = "episode_id,person_id,episode_concept_id,episode_start_date",
        ["EPISODE_EVENT"] = "episode_id,event_id,episode_event_field_concept_id",
        ["METADATA"] = "metadata_id,metadata_concept_id,name,value_as_number,metadata_date",
        ["CDM_SOURCE"] = "cdm_source_name,cdm_version,vocabulary_version",
        ["VOCABULARY"] = "vocabulary_id,vocabulary_name,vocabulary_concept_id",
        ["DOMAIN"] = "domain_id,domain_name,domain_concept_id",
        ["CONCEPT_CLASS"] = "concept_class_id,concept_class_name,concept_class_concept_id",
        ["CONCEPT_RELATIONSHIP"] = "concept_id_1,concept_id_2,relationship_id",
        ["RELATIONSHIP"] = "relationship_id,relationship_name,relationship_concept_id",
        ["CONCEPT_SYNONYM"] = "concept_id,concept_synonym_name,language_concept_id",
        ["SOURCE_TO_CONCEPT_MAP"] = "source_code,source_concept_id,source_vocabulary_id,target_concept_id",
        ["COHORT"] = "cohort_definition_id,subject_id,cohort_start_date,cohort_end_date",
        ["COHORT_DEFINITION"] = "cohort_definition_id,cohort_definition_name,subject_concept_id",
        ["ATTRIBUTE_DEFINITION"] = "attribute_definition_id,attribute_name,attribute_type_concept_id",
    };

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void Persons_and_deaths_make_one_row_for_each_patient()
    {
        clinic.Load(Extracts.PathOf("omop")).Succeeded();
        Assert.Equal(
            ["1|1961|female|0||", "2|1948|male|1|2021-06-17T00:00:00|0", "3|1990|female|0||", "4|2001||0||"],
            clinic.Rows(Extracts.Patients)
        );
    }

    [Fact]
    public void Conditions_have_their_standard_code_or_else_the_sources()
    {
        clinic.Load(Extracts.PathOf("omop")).Succeeded();
        Assert.Equal(
            [
                "1|2021-04-13T00:00:00|0||SNOMED|44054006|Type 2 diabetes mellitus",
                "2|2021-02-20T23:40:00|1|11|SNOMED|432504007|Cerebral infarction",
                "3|2019-08-25T00:00:00|0|||R73.03|",
            ],
            clinic.Rows(Extracts.Diagnoses)
        );
        Assert.Equal("omop|201826 |E11.9", clinic.Row("SELECT codings FROM dynrd_diagnoses WHERE patient = '1'"));
    }

    [Fact]
    public void Only_inpatient_visits_are_admissions()
    {
        clinic.Load(Extracts.PathOf("omop")).Succeeded();
        Assert.Equal(
            [
                "1|enrolment|||2015-01-15T00:00:00|0|2022-12-31T00:00:00|0",
                "1|visit|10||2020-03-16T00:00:00|0|2020-03-16T00:00:00|0",
                "1|visit|13||2022-01-19T00:00:00|0|2022-01-19T00:00:00|0",
                "2|enrolment|||2018-04-20T00:00:00|0|2021-06-17T00:00:00|0",
                "2|admission|11||2021-02-20T22:15:00|1|2021-02-24T11:00:00|1",
                "2|admission|12||2021-06-15T00:00:00|0|2021-06-17T00:00:00|0",
            ],
            clinic.Rows(Extracts.Stays)
        );
    }

    [Fact]
    public void Drugs_and_procedures_keep_their_ends()
    {
        clinic.Load(Extracts.PathOf("omop")).Succeeded();
        Assert.Equal(
            [
                "1|860975|drug|dispensed|2020-03-17T00:00:00|2020-04-15T00:00:00|0|0",
                "1|860975|drug|ordered|2020-04-16T00:00:00|2020-07-14T00:00:00|0|0",
                "1|G9873|procedure|given|2020-05-18T00:00:00|2020-08-14T00:00:00|0|0",
                "2|860975|drug|given|2021-02-21T08:00:00|2021-02-21T10:30:00|1|0",
            ],
            clinic.Rows(Extracts.Treatments)
        );
    }

    [Theory]
    [InlineData("2020-03-20,,90", "2020-03-20", false)]
    [InlineData(",2020-03-20,90", "2020-03-20", false)]
    [InlineData(",,30", "2020-03-30", false)]
    [InlineData(",,1", "2020-03-01", false)]
    [InlineData("2020-03-01,,30", "2020-03-30", true)]
    [InlineData("2020-03-01,,0", "2020-03-01", false)]
    [InlineData(",,-5", "", false)]
    [InlineData(",,999999", "", false)]
    public void An_exposure_ends_as_stated_or_else_with_its_supply(string cells, string lastDay, bool isNoted)
    {
        const string Header =
            "person_id,drug_concept_id,drug_exposure_start_date,drug_exposure_end_date,verbatim_end_date,days_supply";
        string said = clinic.LoadText("drugs.csv", $"{Header}\n1,5,2020-03-01,{cells}\n").Succeeded().Error;

        Assert.Equal(lastDay, clinic.Row("SELECT date(end_time) FROM treatments"));
        Assert.Equal(isNoted, said.Contains("days_supply", StringComparison.Ordinal));
    }

    [Fact]
    public void A_row_too_long_to_read_stops_a_load_only_in_a_table_that_is_read()
    {
        string essay = new('x', Limits.RowBytes + Limits.Megabyte);
        string folder = clinic.Copy("omop");
        clinic.Folder.Write("omop/NOTE.csv", $"{OtherTables["NOTE"]}\n1,1,2020-03-02,{essay}\n");

        Assert.Contains("NOTE.csv", clinic.Load(folder).Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(Extracts.RecordsOf(Extracts.PathOf("omop")), clinic.Records());

        File.AppendAllText(Path.Combine(folder, "MEASUREMENT.csv"), essay + "\n");
        Assert.Contains("longer than 16 MB", clinic.Load(folder).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Only_the_ancestors_of_concepts_in_use_are_kept_and_they_follow_the_records()
    {
        const string Pairs = "SELECT descendant, ancestor FROM dynrd_ancestors ORDER BY 1";
        string folder = clinic.Copy("omop");
        clinic.Load(folder).Succeeded();
        Assert.Equal(["201826|201820", "40163924|1503297"], clinic.Rows(Pairs));

        string conditions = Extracts.TablesOf("omop")["CONDITION_OCCURRENCE"];
        string corrected = conditions.Replace("201826", "201254", StringComparison.Ordinal);
        clinic.Folder.Write("omop/CONDITION_OCCURRENCE.csv", corrected);
        clinic.Load(folder).Succeeded();
        Assert.Equal(["201254|201820", "40163924|1503297"], clinic.Rows(Pairs));
    }

    [Theory]
    [InlineData("CONCEPT_ANCESTOR", "ancestor_concept_id\tdescendant_concept_id\n1503297\t40163924\n")]
    [InlineData("DRUG_STRENGTH", "drug_concept_id\tingredient_concept_id\n40163924\t1503297\n")]
    public void A_hierarchy_that_arrives_later_finds_a_drug_by_its_ingredient(string table, string rows)
    {
        string folder = clinic.Copy("omop");
        File.Delete(Path.Combine(folder, "CONCEPT_ANCESTOR.csv"));
        clinic.Load(folder).Succeeded();
        clinic.Folder.Write($"omop/vocabulary/{table}.csv", rows);
        clinic.Load(folder).Succeeded();

        string[] treated = clinic.DailyPanel("4548-4", "unit, treatment", "--treatment-code", "6809");

        Assert.Contains("2|1", treated);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void No_other_table_of_the_model_stops_a_load_or_adds_to_it(int lines)
    {
        string folder = clinic.Copy("omop");
        foreach ((string table, string header) in OtherTables)
        {
            IEnumerable<string> cells = header
                .Split(',')
                .Select(column => column.EndsWith("_date", StringComparison.Ordinal) ? "2020-03-02" : "1");
            string[] text = [header, string.Join(',', cells)];
            clinic.Folder.Write($"omop/{table}.csv", string.Join('\n', text.Take(lines)));
        }

        clinic.Folder.Write("omop/OBSERVATION.csv", "person_id,observation_concept_id,observation_date\n");

        Assert.Contains("DOSE_ERA.csv", clinic.Load(folder).Succeeded().Error);
        Assert.Equal(Extracts.RecordsOf(Extracts.PathOf("omop")), clinic.Records());
    }

    [Fact]
    public void An_era_is_no_treatment()
    {
        clinic.Load(Extracts.PathOf("faults/omop-drug-era")).Succeeded();
        Assert.Equal("1|0", clinic.Row("SELECT count(*), (SELECT count(*) FROM treatments) FROM readings"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_concept_id_finds_all_its_records_whatever_their_source_values(bool hasDictionary)
    {
        string folder = clinic.Copy("faults/omop-concept-split");
        if (hasDictionary)
            File.Copy(Extracts.PathOf("omop/CONCEPT.csv"), Path.Combine(folder, "CONCEPT.csv"));
        clinic.Load(folder).Succeeded();

        Assert.Equal(["1|6.1", "2|6.6", "3|7"], clinic.DailyPanel("3004410", "unit, running"));
    }

    [Fact]
    public void Readings_of_one_day_are_in_the_order_of_their_times()
    {
        clinic.Load(Extracts.PathOf("faults/omop-time")).Succeeded();
        Assert.Equal(["1|3.2", "2|3.1"], clinic.DailyPanel("3023103", "unit, running"));
    }

    [Theory]
    [InlineData("6:05", "06:05:00|1")]
    [InlineData("6:05 PM", "18:05:00|1")]
    [InlineData("2020-03-01 06:05:00", "06:05:00|1")]
    [InlineData("2020-03-01", "00:00:00|0")]
    [InlineData("morning", "00:00:00|0")]
    public void A_measurements_time_of_day_is_read_as_sites_write_it(string written, string expected)
    {
        const string Header = "person_id,measurement_concept_id,measurement_date,measurement_time,value_as_number";
        string said = clinic.LoadText("a.csv", $"{Header}\n1,5,2020-03-01,{written},4\n").Succeeded().Error;

        Assert.Equal(expected, clinic.Row("SELECT time(time), timed FROM readings"));
        Assert.Equal(written == "morning", said.Contains("measurement_time", StringComparison.Ordinal));
    }

    [Fact]
    public void Ids_that_a_spreadsheet_grouped_in_thousands_are_whole_again()
    {
        const string Header = "person_id;measurement_concept_id;measurement_date;value_as_number;unit_concept_id";
        clinic.LoadText("a.csv", $"{Header}\n1,234;3,004,410;2020-03-01;6.1;8\u00A0554\n").Succeeded();
        Assert.Equal("1234|3004410|%", clinic.Row("SELECT patient, code, measure_unit FROM readings"));
    }

    [Fact]
    public void A_mark_for_an_unknown_year_of_birth_gives_no_age()
    {
        const string Persons = "person_id,gender_concept_id,year_of_birth\n1,8532,0\n2,8507,9999\n";
        Assert.Contains("cannot be right: 2", clinic.LoadText("a.csv", Persons, "--as", "omop").Succeeded().Error);
        Assert.Equal(["1||female|0||", "2||male|0||"], clinic.Rows(Extracts.Patients));
    }
}
