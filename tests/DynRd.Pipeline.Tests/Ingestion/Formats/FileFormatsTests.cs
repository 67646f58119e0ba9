using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;

namespace DynRd.Pipeline.Tests.Ingestion.Formats;

public class FileFormatsTests
{
    [Fact]
    public void Every_format_is_found_by_its_name_and_its_extensions()
    {
        foreach (FileFormat format in FileFormats.All)
        {
            Assert.Same(format, FileFormats.Find(format.Name.ToUpperInvariant()));
            Assert.All(format.Extensions, extension => Assert.True(FileFormats.HasKnownExtension($"a{extension}")));
        }

        Assert.True(FileFormats.HasKnownExtension("VISITS.CSV.GZ"));
        Assert.False(FileFormats.HasKnownExtension("visits.gz"));
        Assert.Throws<FormatException>(() => FileFormats.Find("sav"));
    }

    [Fact]
    public void The_manual_has_a_row_for_every_format()
    {
        string page = File.ReadAllText(TestFiles.InRepository("docs/inputs.md"));
        foreach (FileFormat format in FileFormats.All)
        {
            string row = Assert.Single(page.Split('\n'), line => line.Contains($"| `{format.Name}` |"));
            Assert.StartsWith($"| {format.Title}", row);
            Assert.Contains($"| {string.Join(' ', format.Extensions)} |", row);
            Assert.EndsWith($"| the {format.Place} |", row);
        }
    }

    [Theory]
    [InlineData("clinic.xlsx", "excel")]
    [InlineData("visits_113.dta", "stata")]
    [InlineData("visits_118.dta", "stata")]
    public void A_binary_format_is_told_by_its_first_bytes(string fixture, string format) =>
        Assert.Equal(format, FormatOf(Saved.Fixture(fixture)));

    [Theory]
    [InlineData("PAR1,PAR2\n1,2\n", "csv")]
    [InlineData("{a},b\n1,2\n", "csv")]
    [InlineData("\n {\"a\": 1}\n", "jsonl")]
    public void A_text_format_is_told_in_any_encoding(string text, string format)
    {
        Assert.Equal(format, FormatOf(Encoding.UTF8.GetBytes(text)));
        Assert.Equal(format, FormatOf(Encoding.Unicode.GetBytes(text)));
    }

    /// <summary>The name of the format, as the reader that opens the content gives it.</summary>
    private static string FormatOf(byte[] content)
    {
        using var file = InputFile.Open("-", Saved.Quiet(content));
        using RowReader reader = FileFormats.Open(file, ReadOptions.Default);
        return reader.Format.Name;
    }
}
