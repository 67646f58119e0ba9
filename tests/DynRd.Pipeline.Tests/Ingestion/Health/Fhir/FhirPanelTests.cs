using DynRd.Pipeline.Tests.Ingestion.Health.Csv;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Fhir;

/// <summary>Awkward exports, each followed as far as its panel.</summary>
public sealed class FhirPanelTests : IDisposable
{
    private const string HbA1c = "4548-4";
    private const string Metformin = "860975";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("bulk-deleted/1", "bulk-deleted/2", "a|2020|6|6")]
    [InlineData("bulk-deleted/2", "bulk-deleted/1", "a|2020|6|6")]
    [InlineData("wrong-patient-corrected/1.ndjson", "wrong-patient-corrected/2.ndjson", "b|2020|9|9")]
    [InlineData("wrong-patient-corrected/2.ndjson", "wrong-patient-corrected/1.ndjson", "b|2020|9|9")]
    public void A_correction_holds_in_whichever_order_it_is_loaded(string first, string second, string row)
    {
        Load(first);
        Load(second);
        Assert.Equal([row], Rows(HbA1c));
    }

    [Fact]
    public void A_spell_on_a_ward_is_part_of_its_admission_while_that_is_loaded()
    {
        static string Inpatient(string id, string start, string more = "") =>
            Resources.Of("Encounter", id, $"{more}'class':{{'code':'IMP'}},'period':{{'start':'{start}'}}");
        static string Reading(string day, string stay) =>
            Clinic.Observation(day, 100, $"'encounter':{{'reference':'Encounter/{stay}'}},", $"'issued':'{day}'");
        string[] Units() => clinic.DailyPanel("2339-0", "unit", "--per", "stay");

        string ward = Inpatient("ward", "2020-03-02", "'partOf':{'reference':'Encounter/whole'},");
        clinic.LoadText("a.ndjson", ward + Reading("2020-03-01", "whole") + Reading("2020-03-02", "ward")).Succeeded();
        clinic.LoadText("b.ndjson", Inpatient("whole", "2020-03-01")).Succeeded();
        Assert.Equal(["whole", "whole"], Units());

        Tool.Run(["unload", clinic.Db, clinic.Folder.PathOf("b.ndjson")]).Succeeded();
        Assert.Equal(["ward"], Units());
    }

    [Fact]
    public void Merged_patients_have_one_trajectory()
    {
        Load("patient-link");
        Assert.Equal(["new|2020|6.6|6.6", "new|2021|6.1|6.1"], Rows(HbA1c));
    }

    [Fact]
    public void What_nobody_received_or_was_not_the_patients_own_is_in_no_panel()
    {
        string said = Load("not-given");

        Assert.Equal("0|0", clinic.Row("SELECT (SELECT count(*) FROM readings), count(*) FROM treatments"));
        Assert.All(
            ["not handed over: 3.", "plan a treatment: 1.", "fetus or donor: 1.", "change their meaning: 1."],
            count => Assert.Contains(count, said, StringComparison.Ordinal)
        );
        Assert.Equal(1, Panel("8867-4").ExitCode);
    }

    [Theory]
    [InlineData(Metformin)]
    [InlineData("116859006")]
    public void The_treatments_of_R5_count(string code)
    {
        Assert.Contains("4 treatments", Load("r5"), StringComparison.Ordinal);
        Assert.Equal(["a|2020|6.6|6.6|1"], Rows(HbA1c, "--treatment-code", code));
    }

    [Fact]
    public void A_drug_counts_alone_and_in_a_mixture()
    {
        Load("ingredient-only");
        Assert.Equal(["a|2020|3.1|3.1|1", "b|2020|3.2|3.2|1"], Rows("2823-3", "--treatment-code", "8591"));
    }

    [Theory]
    [InlineData("exposure", "1111")]
    [InlineData("starts", "1000")]
    public void A_request_runs_for_as_long_as_it_is_valid(string counts, string treated)
    {
        Load("request-duration");

        string[] rows = Rows(HbA1c, "--treatment-code", Metformin, "--treatment-counts", counts);

        Assert.Equal(treated, string.Concat(rows.Select(row => row[^1])));
        Assert.Equal(
            ["a|2020-03-02|2023-12-31", "b|2020-03-02|2020-09-01"],
            clinic.Rows("SELECT patient, date(time), date(end_time) FROM treatments ORDER BY patient")
        );
    }

    [Fact]
    public void A_partial_export_says_so_and_gives_what_it_has()
    {
        Assert.Contains("1 of the 5,000", Load("partial-export"), StringComparison.Ordinal);
        Assert.Equal(["a|2020|6.1|6.1"], Rows(HbA1c));
    }

    [Fact]
    public void A_code_of_two_systems_is_refused_until_one_is_named()
    {
        const string Offered = "lab-a.example/codes|1001";
        Load("code-systems");

        ToolResult refused = Panel("1001");

        Assert.NotEqual(0, refused.ExitCode);
        Assert.Contains(Offered, refused.Error, StringComparison.Ordinal);
        Assert.Equal(["a|2020|95|95"], Rows(Offered));
        Assert.Equal(["b|2020|210|210"], Rows("http://lab-b.example/codes|1001"));
    }

    [Fact]
    public void The_public_samples_have_the_known_patients_diagnoses_visits_and_courses()
    {
        clinic.Load(TestFiles.Shared("data/fhir")).Succeeded();

        string[] rows = Rows(
            HbA1c,
            "--treatment-code",
            Metformin,
            "--treatment-counts",
            "exposure",
            "--with",
            "age,sex"
        );

        Assert.Equal(
            "10|5|4",
            clinic.Row("SELECT count(birth_year), sum(sex = 'female'), sum(dead) FROM dynrd_patients")
        );
        Assert.Equal("13", clinic.Row("SELECT count(*) FROM dynrd_diagnoses"));
        Assert.Equal("visit|23", clinic.Row("SELECT kind, count(*) FROM dynrd_stays GROUP BY kind"));
        Assert.Equal("80|14", clinic.Row("SELECT count(*), sum(ongoing) FROM treatments"));

        // The bundle's patient was born in 1961, is tested yearly from 2011, and has an active request from 2007.
        Assert.Equal(
            Enumerable.Range(50, 10).Select(age => $"1|{age}|female"),
            rows.Where(row => row.StartsWith("5db1e775", StringComparison.Ordinal))
                .Select(row => row[^"1|50|female".Length..])
        );
    }

    private string Load(string fault) => clinic.Load(Extracts.PathOf($"faults/{fault}")).Succeeded().Error;

    private ToolResult Panel(string code, params string[] options) =>
        Tool.Run([
            "panel",
            clinic.Db,
            "years",
            "--running-code",
            code,
            "--outcome-code",
            code,
            "--every",
            "year",
            .. options,
        ]);

    private string[] Rows(string code, params string[] options)
    {
        Panel(code, options).Succeeded();
        return clinic.Rows("SELECT * FROM years ORDER BY unit, period");
    }
}
