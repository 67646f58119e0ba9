using System.Text;
using static DynRd.Pipeline.Tests.Ingestion.Health.Clinic;

namespace DynRd.Pipeline.Tests.Ingestion.Health;

public sealed class FhirTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("'effectiveDateTime':'2019-12-31T23:30:00-05:00'", "2019-12-31T23:30:00|-300")]
    [InlineData("'effectiveInstant':'2020-01-01T00:30:00.123+09:00'", "2020-01-01T00:30:00|540")]
    [InlineData("'effectiveDateTime':'2016-12-31T23:59:60Z'", "2016-12-31T23:59:59|0")]
    [InlineData("'effectivePeriod':{'start':'2020-02-03','end':'2021-01-01'}", "2020-02-03T00:00:00|")]
    [InlineData("'effectivePeriod':{'end':'2021-01-01'}", "2021-01-01T00:00:00|")]
    [InlineData("'effectiveTiming':{'event':['2020-02-03T04:05:06Z']}", "2020-02-03T04:05:06|0")]
    [InlineData("'issued':'2020-02-03T04:05:06Z'", "2020-02-03T04:05:06|0")]
    public void Every_form_of_time_keeps_the_local_clock(string when, string expected)
    {
        clinic.LoadText("a.ndjson", Observation("1", 100, when: when)).Succeeded();
        Assert.Equal(expected, clinic.Row("SELECT time, utc_offset FROM readings"));
    }

    [Theory]
    [InlineData("Patient/p7")]
    [InlineData("urn:uuid:p7")]
    [InlineData("https://example.org/fhir/Patient/p7/_history/2")]
    [InlineData("Patient?identifier=https://example.org/ids|p7")]
    public void Every_style_of_reference_names_the_same_patient(string reference)
    {
        clinic.LoadText("a.ndjson", Observation("1", 100, patient: reference)).Succeeded();
        Assert.Equal("p7", clinic.Row("SELECT patient FROM readings"));
    }

    [Fact]
    public void What_is_skipped_is_counted_with_its_reason()
    {
        ToolResult result = clinic
            .LoadText(
                "a.ndjson",
                Observation("1", 100)
                    + Observation("2", 1, "'status':'entered-in-error',")
                    + Observation("3", 2, "'status':'cancelled',")
                    + Observation("4", 3, when: "'effectiveDateTime':'2020'")
                    + Observation("5", 4, patient: "Group/g")
                    + Json("{'resourceType':'Claim','id':'c'}")
            )
            .Succeeded();

        Assert.Equal("100", clinic.Row("SELECT value FROM readings"));
        Assert.All(
            ["entered-in-error", "cancelled", "without a full date", "refer to no patient", "Claim resources"],
            reason => Assert.Contains(reason, result.Output + result.Error, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Components_codings_and_limits_are_read()
    {
        clinic
            .LoadText(
                "a.ndjson",
                Json(
                    """
                    {'resourceType':'Observation','subject':{'reference':'Patient/p'},
                    'effectiveDateTime':'2020-01-01','code':{'text':'panel'},'component':[
                    {'code':{'coding':[{'system':'local','code':'G'},{'system':'http://loinc.org','code':'1-1'},
                    {'system':'http://loinc.org','code':'1-2'}]},
                    'valueQuantity':{'value':5,'comparator':'<','unit':'milligrams',
                    'system':'http://unitsofmeasure.org','code':'mg/dL'}},
                    {'code':{'coding':[{'code':'2'}]},'valueString':'>=1.5 mmol/L'},
                    {'code':{'coding':[{'code':'3'}]},'valueInteger':7},
                    {'code':{'coding':[{'code':'4'}]},'valueString':'High'},{'code':{'coding':[{'code':'5'}]},
                    'valueString':'12 High Street'},
                    {'code':{'coding':[{'code':'6'}]},'valueString':'02081'}]}
                    """
                )
            )
            .Succeeded();

        Assert.Equal(
            ["1-1|G 1-2|5|mg/dL|<", "2||1.5|mmol/L|>=", "3||7||", "4||||>"],
            clinic.Rows("SELECT code, other_codes, value, measure_unit, censored FROM readings ORDER BY code")
        );
    }

    [Fact]
    public void A_bundle_resolves_its_full_urls_in_any_order()
    {
        clinic
            .LoadText(
                "bundle.json",
                Json(
                    $$$"""
                    {'entry':[{'resource':{{{Observation("1", 100, patient: "urn:uuid:aaa")}}}},
                    {'resource':{'resourceType':'MedicationRequest','subject':{'reference':'urn:uuid:aaa'},
                    'authoredOn':'2020-03-01',
                    'medicationReference':{'reference':'urn:uuid:bbb'}} },
                    {'fullUrl':'urn:uuid:bbb','resource':{'resourceType':'Medication',
                    'code':{'coding':[{'code':'860975'}]} }},
                    {'fullUrl':'urn:uuid:aaa','resource':{'resourceType':'Patient','id':'p1'}}],'resourceType':'Bundle'}
                    """
                )
            )
            .Succeeded();

        Assert.Equal(
            ["p1|2339-0", "p1|860975"],
            clinic.Rows("SELECT patient, code FROM readings UNION ALL SELECT patient, code FROM treatments")
        );
    }

    [Theory]
    [InlineData("", "\n", "")]
    [InlineData("[", ",", "]")]
    [InlineData("{'resourceType':'Bundle','entry':[{'resource':", "},{'resource':", "}]}")]
    public void Each_bundle_has_its_own_medications(string open, string between, string close)
    {
        static string Bundle(string one, string other) =>
            $"{{'resourceType':'Bundle','entry':[{{'resource':{one}}},{{'resource':{other}}}]}}";
        string text =
            open + Bundle(Medication("x"), Request("a")) + between + Bundle(Request("b"), Medication("y")) + close;
        clinic.LoadText("a.json", text.Replace('\'', '"')).Succeeded();
        Assert.Equal(["a|x", "b|y"], clinic.Rows("SELECT patient, code FROM treatments ORDER BY patient"));
    }

    [Fact]
    public void A_medication_with_two_codes_is_refused_in_one_file_and_noted_in_two()
    {
        Assert.Contains(
            "two codes",
            clinic.LoadText("a.ndjson", Json(Medication("x")) + Json(Medication("y")) + Json(Request("a"))).Error
        );
        clinic.LoadText("b.ndjson", Json(Request("a"))).Succeeded();
        Assert.DoesNotContain("different codes", clinic.LoadText("c.ndjson", Json(Medication("x"))).Succeeded().Error);
        Assert.Contains("different codes", clinic.LoadText("d.ndjson", Json(Medication("y"))).Succeeded().Error);
        Assert.Equal("y", clinic.Row("SELECT code FROM treatments"));
    }

    [Fact]
    public void Treatments_come_from_every_kind_of_resource_unless_they_did_not_happen()
    {
        static string Treatment(string type, string rest) =>
            Json($"{{'resourceType':'{type}','subject':{{'reference':'Patient/p'}},{rest}}}");
        const string Drug = "'medicationCodeableConcept':{'coding':[{'code':'d'}]}";
        clinic
            .LoadText(
                "a.ndjson",
                string.Concat(
                    Treatment("MedicationRequest", $"'status':'stopped','authoredOn':'2020-01-01',{Drug}"),
                    Treatment("MedicationAdministration", $"'effectivePeriod':{{'start':'2020-01-02'}},{Drug}"),
                    Treatment(
                        "MedicationDispense",
                        "'whenHandedOver':'2020-01-03','medicationReference':{'reference':'Medication/m'}"
                    ),
                    Treatment(
                        "MedicationStatement",
                        "'effectiveDateTime':'2020-01-04','medicationReference':{'reference':'#c'},"
                            + "'contained':[{'id':'c','code':{'coding':[{'code':'inner'}]}}]"
                    ),
                    Treatment("Procedure", "'performedDateTime':'2020-01-05','code':{'coding':[{'code':'op'}]}"),
                    Treatment("MedicationRequest", $"'doNotPerform':true,'authoredOn':'2020-01-06',{Drug}"),
                    Treatment(
                        "MedicationAdministration",
                        $"'status':'not-done','effectiveDateTime':'2020-01-07',{Drug}"
                    )
                )
            )
            .Succeeded();
        Assert.Equal(
            ["d", "d", "Medication/m", "inner", "op"],
            clinic.Rows("SELECT code FROM treatments ORDER BY time")
        );

        clinic
            .LoadText("b.ndjson", Json("{'resourceType':'Medication','id':'m','code':{'coding':[{'code':'later'}]}}"))
            .Succeeded();
        Assert.Equal(["d", "d", "later", "inner", "op"], clinic.Rows("SELECT code FROM treatments ORDER BY time"));
    }

    [Theory]
    [InlineData("{\"resourceType\":\"Bundle\",\"entry\":[", "{\"resource\":", "}", ",", "]}")]
    [InlineData("[\n", "", "", ",\r\n", "]")]
    [InlineData("", "", "", "\r\n", "")]
    [InlineData("", "", "", "\r", "")]
    [InlineData("", "{\"resourceType\":\"Bundle\",\"entry\":[{\"resource\":", "}]}", "\n", "")]
    public void Files_longer_than_the_buffer_lose_nothing(
        string open,
        string before,
        string after,
        string between,
        string close
    )
    {
        string padding = $"'note':[{{'text':'{new string('x', 600_000)}'}}],";
        IEnumerable<string> resources = Enumerable
            .Range(1, 3000)
            .Select(i => before + Observation($"{i}", i, i == 2000 ? padding : "").Trim() + after);
        clinic.LoadText("a.json", open + string.Join(between, resources) + close).Succeeded();
        Assert.Equal("3000|4501500", clinic.Row("SELECT count(*), sum(value) FROM readings"));
    }

    [Fact]
    public void A_cut_line_stops_the_load_or_is_set_aside()
    {
        string text =
            Observation("1", 100)
            + Observation("2", 4242, patient: "Patient/secret")[..^20]
            + "\n"
            + Observation("3", 102);
        ToolResult stopped = clinic.LoadText("a.ndjson", text);
        Assert.Equal(1, stopped.ExitCode);
        Assert.Contains("a.ndjson line 2", stopped.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", stopped.Error, StringComparison.Ordinal);

        clinic.LoadText("a.ndjson", text, "--rejects").Succeeded();
        Assert.Equal(["100", "102"], clinic.Rows("SELECT value FROM readings ORDER BY value"));
        Assert.Equal("2|", clinic.Row("SELECT line, content FROM dynrd_rejects"));
    }

    [Fact]
    public void A_type_in_capitals_is_read_and_a_garbled_one_is_a_bad_row()
    {
        static string Typed(string id, string type) =>
            Observation(id, id).Replace("Observation", type, StringComparison.Ordinal);
        clinic.LoadText("a.ndjson", Typed("1", "OBSERVATION") + Typed("2", "Observation."), "--rejects").Succeeded();
        Assert.Equal("1|2", clinic.Row("SELECT value, line FROM readings, dynrd_rejects"));
    }

    [Fact]
    public void A_code_page_is_named_as_the_cause()
    {
        string path = clinic.Folder.PathOf("a.ndjson");
        File.WriteAllText(
            path,
            Observation("1", 5).Replace("mg/dL", "µmol/L", StringComparison.Ordinal),
            Encoding.Latin1
        );
        Assert.Contains("--encoding", clinic.Load(path).Error, StringComparison.Ordinal);
        clinic.Load(path, "--encoding", "latin1").Succeeded();
        Assert.Equal("µmol/L", clinic.Row("SELECT measure_unit FROM readings"));
    }

    [Fact]
    public void Nesting_past_the_limit_is_refused()
    {
        ToolResult result = clinic.LoadText("a.json", "{\"resourceType\":\"Bundle\",\"x\":" + new string('[', 100_000));
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("more than 64 levels", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Damaged_files_give_only_clean_errors()
    {
        string lines =
            Observation("1", 100, "'meta':{'lastUpdated':'2020-01-01T00:00:00Z'},") + Observation("2", "'<5'");
        string[] samples =
        [
            lines,
            Json(
                "{'resourceType':'Bundle','entry':[{'fullUrl':'urn:uuid:1',"
                    + $"'resource':{Observation("1", 100, patient: "Patient?a=b|c")}}}]}}"
            ),
            SyntheaHeader
                + "2020-01-01T00:00:00Z,p,e,1-1,x,1.5,mg/dL,numeric\n2020-01-02T00:00:00Z,p,e,1-1,x,<2,mg/dL,text\n",
            CsvExtractTests.Dexcom,
            CsvExtractTests.Libre,
            CsvExtractTests.Measurements,
            "drug_exposure_id,person_id,drug_concept_id,drug_exposure_start_date,drug_exposure_end_date\n"
                + "1,7,3,2020-01-01,2020-02-01\n2,7,0,2020-03-01,\n",
            CsvExtractTests.LabEvents,
            "subject_id,starttime,stoptime,drug,formulary_drug_cd,ndc\n"
                + "9,2150-01-01 01:00:00,2150-01-02 01:00:00,Insulin,INS,0\n9,2150-01-03,,Saline,,1\n",
        ];
        string[] formats = ["fhir", "fhir", "synthea", "dexcom", "libre", "omop", "omop", "mimic", "mimic"];
        byte[] marks = [.. "{}[]\",:/\\\n?#-0"u8];
        var random = new Random(1);
        string path = clinic.Folder.PathOf("damaged");
        for (int trial = 0; trial < 60 * samples.Length; trial++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(samples[trial % samples.Length]);
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                bytes[random.Next(bytes.Length)] =
                    random.Next(2) == 0 ? (byte)random.Next(256) : marks[random.Next(marks.Length)];
            }

            File.WriteAllBytes(path, random.Next(4) == 0 ? bytes[..random.Next(bytes.Length)] : bytes);
            ToolResult result = clinic.Load(path, "--as", formats[trial % samples.Length]);
            Assert.True(
                result.ExitCode is 0 or 1 && !result.Error.Contains("internal fault", StringComparison.Ordinal),
                $"{trial}: {result.Error}"
            );
        }
    }

    private static string Medication(string code) =>
        $"{{'resourceType':'Medication','id':'1','code':{{'coding':[{{'code':'{code}'}}]}}}}";

    private static string Request(string patient) =>
        $"{{'resourceType':'MedicationRequest','subject':{{'reference':'Patient/{patient}'}},"
        + "'authoredOn':'2020-01-01','medicationReference':{'reference':'Medication/1'}}";
}
