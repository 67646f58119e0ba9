using static DynRd.Pipeline.Tests.Ingestion.Health.Fhir.Resources;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Fhir;

public sealed class HomeRequestTests
{
    private const string ForHome = ",'dispenseRequest':{'quantity':{'value':90}}";

    [Theory]
    [InlineData(ForHome, "not-done", 1)]
    [InlineData(ForHome, "completed", 1)]
    [InlineData("", "entered-in-error", 1)]
    [InlineData("", "not-done", 0)]
    public void A_dose_that_was_not_given_undoes_only_a_request_that_is_not_for_home(
        string supply,
        string status,
        int requests
    )
    {
        using var clinic = new Clinic();
        string drug = $"'medicationCodeableConcept':{Drug}";
        string request = $"{drug},'status':'active','intent':'order','authoredOn':'2020-03-02'{supply}";
        string dose =
            $"{drug},'status':'{status}','effectiveDateTime':'2021-01-05','dosage':{{'dose':{{'value':0}}}},"
            + "'request':{'reference':'MedicationRequest/r'}";

        clinic
            .LoadText("a.ndjson", Of("MedicationRequest", "r", request) + Of("MedicationAdministration", "a", dose))
            .Succeeded();

        Assert.Equal($"{requests}", clinic.Row("SELECT count(*) FROM treatments"));
    }
}
