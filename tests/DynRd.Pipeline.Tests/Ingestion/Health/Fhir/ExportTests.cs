using static DynRd.Pipeline.Tests.Ingestion.Health.Clinic;
using static DynRd.Pipeline.Tests.Ingestion.Health.Fhir.Resources;

namespace DynRd.Pipeline.Tests.Ingestion.Health.Fhir;

/// <summary>An export that says it has more than was loaded.</summary>
public sealed class ExportTests : IDisposable
{
    private const string NotWhole = "is not whole";
    private const string Next = ",'link':[{'relation':'next','url':'https://example.org/2'}]";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData(",'total':2" + Next, ",'total':2", "1 of the 2 resources")]
    [InlineData(",'total':2" + Next, "", "1 of the 2 resources")]
    [InlineData(",'total':2.0" + Next, ",'total':2", "1 of the 2 resources")]
    [InlineData(Next, "", "the last is missing")]
    public void A_search_is_partial_until_its_last_page_is_loaded(string first, string last, string said)
    {
        Assert.Contains(said, clinic.LoadText("1.json", Page("1", first)).Succeeded().Error, StringComparison.Ordinal);
        ToolResult whole = clinic.LoadText("2.json", Page("2", last)).Succeeded();
        Assert.DoesNotContain(NotWhole, whole.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Included_resources_and_other_searches_do_not_hide_a_missing_page()
    {
        string included = Entry(Patient("p")) + ",'search':{'mode':'include'}";
        string partial = Bundle(",'type':'searchset','total':2", Entry(Observation("1", 1)), included);

        ToolResult result = clinic.LoadText("a.ndjson", partial + Page("2", ",'total':1")).Succeeded();

        Assert.Contains("2 of the 3 resources", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "Observation (1 of 2 files)")]
    [InlineData(",'count':1", "Observation (1 of 2 resources)")]
    public void A_manifest_is_held_against_the_files_of_its_own_folder(string count, string said)
    {
        clinic.Folder.Write("other/a.ndjson", Observation("0", 0));
        clinic.Folder.Write("export/manifest.json", Manifest($"'error':[],'output':[{File(count)},{File(count)}]"));
        clinic.Folder.Write("export/a.ndjson", Observation("1", 1));
        Assert.Contains(said, clinic.Load(clinic.Folder.Root).Succeeded().Error, StringComparison.Ordinal);

        // It repeats a file that was loaded, and still counts.
        clinic.Folder.Write("export/b.ndjson", Observation("0", 0));
        clinic.Folder.Write("other/b.ndjson", Observation("2", 2));
        Assert.DoesNotContain(NotWhole, clinic.Load(clinic.Folder.Root).Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_manifests_deletions_and_errors_are_not_overlooked()
    {
        const string Lists = "'output':[],'deleted':[{'type':'Bundle'}],'error':[{'type':'OperationOutcome'}]";

        string said = clinic.LoadText("manifest.json", Manifest(Lists)).Succeeded().Error;

        Assert.Contains("Bundle (0 of 1 file)", said, StringComparison.Ordinal);
        Assert.Contains("lists errors", said, StringComparison.Ordinal);
    }

    private static string Page(string id, string rest) =>
        Bundle(",'type':'searchset'" + rest, Entry(Observation(id, id)));

    private static string File(string count) => $"{{'type':'Observation','url':'https://example.org/f'{count}}}";

    private static string Manifest(string lists) => Json($"{{'transactionTime':'2021-01-01T00:00:00Z',{lists}}}");
}
