using DynRd.Pipeline.Tests.Ingestion.Health.Csv;
using static DynRd.Pipeline.Tests.Ingestion.Health.Clinic;
using static DynRd.Pipeline.Tests.Ingestion.Health.Fhir.Resources;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Fhir;

/// <summary>Whether a treatment was given, for how long, and of what.</summary>
public sealed class TreatmentTests : IDisposable
{
    private const string Request = "MedicationRequest";
    private const string Dose = "MedicationAdministration";
    private const string Dispense = "MedicationDispense";
    private const string Statement = "MedicationStatement";
    private const string Authored = "'authoredOn':'2020-03-02',";
    private const string Effective = "'effectiveDateTime':'2020-03-02',";
    private const string Month = "{'start':'2020-03-02','end':'2020-04-01'}";
    private const string Valid = "'validityPeriod':{'start':'2020-03-02','end':'2023-12-31'}";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData(Dispense, "'status':'in-progress','whenPrepared':'2020-03-02'", "not handed over")]
    [InlineData(Dispense, "'status':'on-hold','whenPrepared':'2020-03-02'", "not handed over")]
    [InlineData(Dispense, "'status':'stopped','whenPrepared':'2020-03-02'", "not handed over")]
    [InlineData(Dispense, "'notPerformedReason':{'concept':{}},'whenPrepared':'2020-03-02'", "not handed over")]
    [InlineData(Request, Authored + "'intent':'plan'", "only plan")]
    [InlineData(Request, Authored + "'doNotPerform':'true'", "forbid")]
    [InlineData(Request, Authored + "'modifierExtension':[{'url':'u'}]", "modifierExtension")]
    [InlineData(Statement, Effective + "'adherence':{'code':{'coding':[{'code':'not-taking'}]}}", "not given")]
    [InlineData(Statement, Effective + "'adherence':{'code':{'coding':[{'code':'stopped'}]}}", "not given")]
    [InlineData(Statement, Effective + "'taken':'n'", "not given")]
    [InlineData(Dose, Effective + "'notGiven':true", "not given")]
    [InlineData("Procedure", "'occurrenceDateTime':'2020-03-02','focus':{'reference':'Group/g'}", "focus")]
    public void What_the_patient_did_not_receive_is_skipped_and_counted(string type, string rest, string reason)
    {
        Assert.Contains(reason, Load(type, rest).Error, StringComparison.Ordinal);
        Assert.Empty(clinic.Rows("SELECT * FROM treatments"));
    }

    [Theory]
    [InlineData(Request, Authored + "'dispenseRequest':{" + Valid + "}", "2023-12-31|0")]
    [InlineData(Request, "'dispenseRequest':{" + Valid + "}", "2023-12-31|0")]
    [InlineData(Request, "'effectiveDosePeriod':" + Month + ",'dispenseRequest':{" + Valid + "}", "2020-04-01|0")]
    [InlineData(
        Request,
        "'dispenseRequest':{'numberOfRepeatsAllowed':2,'expectedSupplyDuration':{'value':1,'code':'wk'}," + Valid + "}",
        "2020-03-22|0"
    )]
    [InlineData(
        Request,
        Authored + "'dosageInstruction':[{'timing':{'repeat':{'boundsDuration':{'value':10,'unit':'days'}}}}]",
        "2020-03-11|0"
    )]
    [InlineData(
        Request,
        "'dosageInstruction':[{'timing':{'repeat':{'boundsPeriod':"
            + Month
            + "}}},"
            + "{'timing':{'repeat':{'boundsPeriod':{'start':'2020-04-02','end':'2020-05-01'}}}}]",
        "2020-05-01|0"
    )]
    [InlineData(
        Request,
        "'intent':'order','status':'stopped','statusChanged':'2020-06-01','dispenseRequest':{" + Valid + "}",
        "2020-06-01|0"
    )]
    [InlineData(Request, Authored + "'status':'active'", "|1")]
    [InlineData(Request, Authored + "'status':'completed'", "|0")]
    [InlineData(Dispense, "'whenHandedOver':'2020-03-02','daysSupply':{'value':30}", "2020-03-31|0")]
    [InlineData(Dispense, "'whenHandedOver':'2020-03-02T09:00:00Z','daysSupply':{'value':30}", "2020-04-01|0")]
    [InlineData(Dispense, "'whenHandedOver':'2020-03-02','status':'stopped'", "|0")]
    [InlineData(
        Dispense,
        "'whenHandedOver':'2020-03-02','daysSupply':{'value':30},'dosageInstruction':[{'timing':{'repeat':"
            + "{'boundsPeriod':{'start':'2019-01-01','end':'2021-01-01'}}}}]",
        "2020-03-31|0"
    )]
    [InlineData(
        Request,
        Authored + "'dispenseRequest':{'expectedSupplyDuration':{'value':30},'validityPeriod':{'start':'2019-01-01'}}",
        "2020-03-31|0"
    )]
    [InlineData(Request, Authored + "'dispenseRequest':{'validityPeriod':{'end':'2024-02'}}", "2024-02-29|0")]
    [InlineData(Statement, "'effectivePeriod':{'start':'2020-03-02','end':'2022'}", "2022-12-31|0")]
    [InlineData(
        Request,
        "'dosageInstruction':[{'timing':{'event':['2020-03-02']}},{'timing':{'event':['2020-03-09']}}]",
        "2020-03-09|0"
    )]
    [InlineData(Dose, "'occurenceDateTime':'2020-03-02'", "|0")]
    [InlineData(Dose, "'occurencePeriod':" + Month, "2020-04-01|0")]
    [InlineData(Dose, "'occurenceTiming':{'event':['2020-03-02','2020-03-05']}", "2020-03-05|0")]
    [InlineData(Statement, "'status':'recorded','effectivePeriod':{'start':'2020-03-02'}", "|1")]
    [InlineData(
        Statement,
        "'effectivePeriod':" + Month + ",'adherence':{'code':{'coding':[{'code':'stopped'}]}}",
        "2020-04-01|0"
    )]
    [InlineData("Procedure", "'status':'completed','occurrencePeriod':{'start':'2020-03-02'}", "|0")]
    public void A_course_has_its_start_and_its_end_in_either_version(string type, string rest, string endAndOngoing)
    {
        Load(type, rest);
        Assert.Equal(
            $"d|2020-03-02|{endAndOngoing}",
            clinic.Row("SELECT code, date(time), date(end_time), ongoing FROM treatments")
        );
    }

    [Theory]
    [InlineData(Dose, "not-done", "")]
    [InlineData(Dose, "not-done completed", "given")]
    [InlineData(Dose, "completed", "given")]
    [InlineData(Dose, "on-hold", "")]
    [InlineData(Dose, "entered-in-error", "ordered")]
    [InlineData(Dispense, "declined cancelled", "")]
    [InlineData(Dispense, "declined completed", "dispensed ordered")]
    [InlineData(Dispense, "preparation", "ordered")]
    public void A_request_gives_way_to_its_doses_and_to_refusals(string type, string statuses, string stages)
    {
        const string What = $"'medicationCodeableConcept':{Drug}";
        const string Order = "{'reference':'MedicationRequest/r'}";
        string answer =
            type == Dose
                ? $"'effectiveDateTime':'2020-03-03','request':{Order}"
                : $"'whenHandedOver':'2020-03-03','authorizingPrescription':[{Order}]";
        clinic.LoadText("a.ndjson", Of(Request, "r", Authored + What)).Succeeded();

        foreach (string status in statuses.Split(' '))
            clinic.LoadText($"{status}.ndjson", Of(type, status, $"'status':'{status}',{answer},{What}")).Succeeded();

        Assert.Equal(stages, string.Join(' ', clinic.Rows("SELECT stage FROM treatments ORDER BY stage")));
    }

    [Theory]
    [InlineData("'category':[{'coding':[{'code':'inpatient'}]}],'dispenseRequest':{'numberOfRepeatsAllowed':2}", "0 1")]
    [InlineData("'status':'active'", "0 1")]
    [InlineData("'category':[{'coding':[{'code':'community'}]}]", "1 1")]
    [InlineData("'dispenseRequest':{'expectedSupplyDuration':{'value':30,'code':'d'}}", "1 1")]
    public void Doses_replace_their_request_unless_it_is_taken_at_home(string setting, string treatedDays)
    {
        const string Given = "'effectiveDateTime':'2020-03-03','request':{'reference':'MedicationRequest/r'},";
        string readings =
            Observation("1", 100, when: "'effectiveDateTime':'2020-03-02'")
            + Observation("2", 100, when: "'effectiveDateTime':'2020-03-03'");
        string request = Of(Request, "r", $"{Authored}{setting},'medicationCodeableConcept':{Drug}");
        string dose = Of(Dose, "1", $"{Given}'medicationCodeableConcept':{Drug}");
        clinic.LoadText("a.ndjson", readings + request + dose).Succeeded();

        Assert.Equal(treatedDays, string.Join(' ', clinic.DailyPanel("2339-0", "treatment", "--treatment-code", "d")));
    }

    [Theory]
    [InlineData(Effective + "'status':'on-hold'", 0)]
    [InlineData("'occurenceDateTime':'2020-03-02','status':'on-hold'", 0)]
    [InlineData("'effectivePeriod':" + Month + ",'status':'on-hold'", 1)]
    [InlineData(Effective + "'dosage':{'dose':{'value':0}}", 0)]
    [InlineData(Effective + "'dosage':{'dose':{'value':0},'rateQuantity':{'value':5}}", 1)]
    public void A_dose_that_was_held_or_zero_is_no_treatment(string dose, int treatments)
    {
        clinic.LoadText("a.ndjson", Of(Dose, "1", $"{dose},'medicationCodeableConcept':{Drug}")).Succeeded();

        Assert.Equal(treatments, clinic.Rows("SELECT code FROM treatments").Length);
    }

    [Theory]
    [InlineData("'status':'stopped'", true)]
    [InlineData("'status':'stopped','statusChanged':'2020-06-01'", false)]
    [InlineData("'status':'completed'", false)]
    public void A_request_that_was_stopped_on_an_unknown_date_is_noted(string status, bool isNoted)
    {
        const string Rest = $"'intent':'order','medicationCodeableConcept':{Drug},'dispenseRequest':{{{Valid}}}";

        string said = clinic.LoadText("a.ndjson", Of(Request, "1", $"{status},{Rest}")).Succeeded().Error;

        Assert.Equal(isNoted, said.Contains("stopped on an unknown date", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("'itemReference':{'reference':'Medication/inner'}", "Medication")]
    [InlineData("'item':{'reference':{'reference':'Medication/inner'}}", "Medication")]
    [InlineData("'itemReference':{'reference':'Substance/inner'}", "Substance")]
    public void A_mixture_is_found_by_ingredients_that_are_loaded_later(string item, string type)
    {
        string mixture = Json($"{{'resourceType':'Medication','id':'mix','ingredient':[{{{item}}}]}}");
        string request = Of(Request, "1", Authored + "'medication':{'reference':{'reference':'Medication/mix'}}");
        ToolResult early = clinic.LoadText("a.ndjson", Observation("1", 100) + mixture + request).Succeeded();
        Assert.Contains("an ingredient that has no code", early.Error, StringComparison.Ordinal);

        ToolResult late = clinic.LoadText("b.ndjson", Json($"{{'resourceType':'{type}','id':'inner','code':{Drug}}}"));

        Assert.DoesNotContain("no code", late.Succeeded().Error, StringComparison.Ordinal);
        Assert.Equal(["p"], TreatedWith("d"));
    }

    [Fact]
    public void Ingredients_are_followed_through_contained_resources_and_circles()
    {
        const string Contained = """
            'medicationReference':{'reference':'#a'},'contained':[
            {'id':'a','ingredient':[{'itemReference':{'reference':'#b'}},
            {'isActive':false,'itemCodeableConcept':{'coding':[{'code':'water'}]}}]},
            {'id':'b','ingredient':[{'itemReference':{'reference':'#a'}},
            {'itemReference':{'reference':'Medication/c'}}]}]
            """;
        const string Circle = $$$"""
            {'resourceType':'Medication','id':'c','code':{'text':'c'},'ingredient':[
            {'itemReference':{'reference':'Medication/c'}},{'item':{'concept':{{{Drug}}} }}]}
            """;
        clinic.LoadText("a.ndjson", Observation("1", 1) + Of(Request, "1", Authored + Contained) + Json(Circle));

        Assert.Equal(["p"], TreatedWith("d"));
        Assert.DoesNotContain("water", clinic.Row("SELECT * FROM treatments"), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_bundle_has_its_own_ingredients()
    {
        static string Own(string patient, string code) =>
            Bundle(
                "",
                Entry(Observation(patient, 1, patient: patient)),
                Entry(Of(Request, patient, Authored + "'medicationReference':{'reference':'Medication/1'}", patient)),
                Entry("{'resourceType':'Medication','id':'1','ingredient':[{'itemReference':{'reference':'2'}}]}"),
                Entry($"{{'resourceType':'Medication','id':'2','code':{{'coding':[{{'code':'{code}'}}]}}}}")
            );

        clinic.LoadText("a.ndjson", Own("a", "x") + Own("b", "y")).Succeeded();

        Assert.Equal(["a"], TreatedWith("x"));
        Assert.Equal(["b"], TreatedWith("y"));
    }

    private ToolResult Load(string type, string rest)
    {
        string what = type == "Procedure" ? $"'code':{Drug}" : $"'medication':{{'concept':{Drug}}}";
        return clinic.LoadText("a.ndjson", Of(type, "1", $"{rest},{what}")).Succeeded();
    }

    private string[] TreatedWith(string code)
    {
        string[] measures = ["--running-code", "2339-0", "--outcome-code", "2339-0", "--every", "year"];
        Tool.Run(["panel", clinic.Db, $"with_{code}", .. measures, "--treatment-code", code]).Succeeded();
        return clinic.Rows($"SELECT unit FROM with_{code} WHERE treatment");
    }
}
