using static DynRd.Pipeline.Tests.Ingestion.Health.Clinic;
using static DynRd.Pipeline.Tests.Ingestion.Health.Fhir.Resources;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Fhir;

/// <summary>Deleted records, records that go to another patient, and merged patients.</summary>
public sealed class CorrectionTests : IDisposable
{
    private const string Readings = "SELECT patient, value FROM readings ORDER BY patient, value";
    private const string Uuid = "0b5e6a52-7d1c-4f7e-9a53-2f1f6c0d8e44";
    private const string OtherDay = "'effectiveDateTime':'2020-05-05'";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("Observation/1", "", true)]
    [InlineData("https://example.org/fhir/Observation/1", ",'meta':{'lastUpdated':'2022-01-01T00:00:00Z'}", true)]
    [InlineData("Observation/1", ",'meta':{'lastUpdated':'2020-01-01T00:00:00Z'}", false)]
    [InlineData("Condition/1", "", false)]
    public void A_deletion_removes_the_versions_before_it(string url, string rest, bool isRemoved)
    {
        clinic.LoadText("a.ndjson", Observation("1", 16, Updated(2021)) + Observation("2", 6)).Succeeded();
        clinic.LoadText("deleted.ndjson", Bundle(rest, Deletion(url))).Succeeded();
        Assert.Equal(isRemoved ? ["p|6"] : ["p|6", "p|16"], clinic.Rows(Readings));
    }

    [Fact]
    public void A_record_that_is_made_again_after_its_deletion_stands()
    {
        clinic.LoadText("a.ndjson", Observation("1", 16)).Succeeded();
        clinic.LoadText("b.ndjson", Bundle("", Deletion("Observation/1"))).Succeeded();
        clinic.LoadText("c.ndjson", Observation("1", 6)).Succeeded();
        Assert.Equal(["p|6"], clinic.Rows(Readings));
    }

    [Fact]
    public void A_deletion_by_a_search_is_refused()
    {
        ToolResult result = clinic.LoadText("a.json", Bundle("", Deletion("Observation?code=2339-0")));
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("by type and id", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.ndjson", "b.ndjson")]
    [InlineData("b.ndjson", "a.ndjson")]
    public void A_record_whose_patient_was_corrected_is_only_the_new_ones(string earlier, string later)
    {
        clinic.Folder.Write(earlier, Observation("1", 9, Updated(2020), patient: "a"));
        clinic.Folder.Write(later, Observation("1", 8, Updated(2021), patient: "b"));

        Assert.Contains("names another patient", clinic.Load(clinic.Folder.Root).Error, StringComparison.Ordinal);
        Assert.Equal(["b|8"], clinic.Rows(Readings));
    }

    [Fact]
    public void A_uuid_is_one_record_whatever_else_changed()
    {
        clinic.LoadText("a.ndjson", Observation(Uuid, 9, patient: "a")).Succeeded();
        clinic.LoadText("b.ndjson", Observation(Uuid, 8, when: OtherDay, patient: "b")).Succeeded();
        Assert.Equal(["b|8"], clinic.Rows(Readings));
    }

    [Fact]
    public void Servers_that_each_number_their_records_lose_none_to_chance()
    {
        string[] ids = ["1", "2", "3"];
        string Later(string id) =>
            id == "1"
                ? Observation(id, id, Updated(2021), patient: "b")
                : Observation(id, id, Updated(2021), OtherDay, "b");
        clinic.LoadText("a.ndjson", string.Concat(ids.Select(id => Observation(id, id, Updated(2020), patient: "a"))));

        ToolResult result = clinic.LoadText("b.ndjson", string.Concat(ids.Select(Later))).Succeeded();

        Assert.Contains("different records: 3", result.Error, StringComparison.Ordinal);
        Assert.Equal(6, clinic.Rows(Readings).Length);
    }

    [Fact]
    public void Merged_patients_are_one_until_the_merge_is_undone()
    {
        string[] ids = ["first", "second", "last"];
        string patients =
            Patient("last", "'birthDate':'1960'," + Link("replaces", "second"))
            + Patient("first", "'birthDate':'1906'," + Link("replaced-by", "second"));
        string readings = string.Concat(ids.Select(id => Observation(id, id.Length, patient: id)));

        ToolResult merged = clinic.LoadText("a.ndjson", patients + readings).Succeeded();

        Assert.Contains("were joined", merged.Error, StringComparison.Ordinal);
        Assert.Equal(["last|4", "last|5", "last|6"], clinic.Rows(Readings));
        Assert.Equal("last|1960", clinic.Row("SELECT patient, birth_year FROM dynrd_patients"));
        clinic.LoadText("b.ndjson", Patient("first")).Succeeded();
        Assert.Equal(["first|5", "last|4", "last|6"], clinic.Rows(Readings));
    }

    [Fact]
    public void Patients_who_are_only_linked_stay_apart_with_a_note()
    {
        string text =
            Patient("a", Link("seealso", "b")) + Observation("1", 1, patient: "a") + Observation("2", 2, patient: "b");
        Assert.Contains("patients of their own", clinic.LoadText("a.ndjson", text).Error, StringComparison.Ordinal);
        Assert.Equal(["a|1", "b|2"], clinic.Rows(Readings));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void After_any_deletions_moves_and_merges_the_tables_equal_a_fresh_load(int seed)
    {
        var random = new Random(seed);
        string Someone() => $"p{random.Next(3)}";
        string Version() => random.Next(3) == 0 ? "" : Updated(2020 + random.Next(3));
        string Resource() =>
            random.Next(6) switch
            {
                0 => Bundle("", Deletion($"Observation/{random.Next(3)}")),
                1 => Patient(Someone(), Version() + Link("replaced-by", Someone())),
                2 => Patient(Someone(), Version() + $"'birthDate':'{1950 + random.Next(3)}'"),
                _ => Observation($"{random.Next(3)}", random.Next(3), Version(), patient: Someone()),
            };
        string Content() => string.Concat(Enumerable.Range(0, 5).Select(_ => Resource()));
        string[] files = [.. "abc".Select(name => clinic.Folder.Write($"{name}.ndjson", Content()))];
        clinic.Load(files).Succeeded();
        for (int step = 0; step < 8; step++)
        {
            string corrected = files[random.Next(files.Length)];
            File.WriteAllText(corrected, Content());
            clinic.Load(corrected).Succeeded();

            using var fresh = new Clinic();
            fresh.Load(files).Succeeded();
            foreach (string query in new[] { "SELECT * FROM readings", "SELECT * FROM dynrd_patients" })
                Assert.Equal(fresh.Rows(query).Order(), clinic.Rows(query).Order());
        }
    }

    private static string Deletion(string url) => $"'request':{{'method':'DELETE','url':'{url}'}}";

    private static string Link(string type, string other) =>
        $"'link':[{{'other':{{'reference':'Patient/{other}'}},'type':'{type}'}}]";
}
