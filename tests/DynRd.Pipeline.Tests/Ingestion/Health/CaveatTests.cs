using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Tests.Studies;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Pipeline.Tests.Ingestion.Health.Clinic;

namespace DynRd.Pipeline.Tests.Ingestion.Health;

/// <summary>Each caveat says what happened, even where its count is withheld.</summary>
public sealed class CaveatTests
{
    private const string Statement = """
        {"resourceType": "MedicationStatement", "subject": {"reference": "Patient/p"}, "dateAsserted": "2020-01-01",
         "medicationCodeableConcept": {"text": "metformin"}}
        """;

    private const string Measurement = """
        person_id,measurement_concept_id,measurement_date,value_as_number
        1,11,2020-01-01,5
        """;

    [Fact]
    public void A_report_says_that_an_observation_was_dated_by_its_issue()
    {
        const string LoadExtract = "[[load]]\nfiles = \"extract\"\nsettle = 0\n";
        using SmallStudy study = new(SmallStudy.Load + LoadExtract + SmallStudy.Estimate());
        study.Folder.Write("extract/a.ndjson", Observation("1", 100, when: "'issued':'2020-03-01T08:00:00Z'"));

        study.Run().Succeeded();

        Assert.Contains("dated by when they were issued, which may be later.", study.Latest("html"));
        Assert.Contains("\"caveat\"", study.Latest("json"));
    }

    [Theory]
    [InlineData("a.json", Statement, "when they were asserted")]
    [InlineData("a.csv", Measurement, "no CONCEPT file")]
    public void Each_has_a_summary_of_its_own_under_the_same_code(string name, string content, string words)
    {
        using var clinic = new Clinic();
        using SqliteConnection db = Database.Open(clinic.Db);
        var request = new LoadRequest([clinic.Folder.Write(name, content + "\n")], Table: null);

        Note note = Assert.Single(Loader.Load(db, request, Saved.Quiet()).Notes);

        Assert.Equal("caveat", note.Code);
        Assert.Contains(words, note.Kind.Summary);
    }
}
