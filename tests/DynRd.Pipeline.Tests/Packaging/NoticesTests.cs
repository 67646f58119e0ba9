using System.Text.Json;
using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Tests.Packaging;

/// <summary>THIRD-PARTY-NOTICES goes into every package, so it must cover all that they ship.</summary>
public sealed class NoticesTests
{
    private static readonly string Notices = File.ReadAllText(TestFiles.InRepository("THIRD-PARTY-NOTICES"));

    /// <summary>The paragraphs that begin with a package's name.</summary>
    private static readonly string[] Entries =
    [
        .. Notices.Split("\n\n").Where(paragraph => paragraph.StartsWith("Package:", StringComparison.Ordinal)),
    ];

    [Fact]
    public void Every_shipped_package_has_an_entry()
    {
        string[] shipped = ShippedPackages();

        Assert.Contains("SQLitePCLRaw.core", shipped);
        Assert.Empty(shipped.Except(Entries.SelectMany(entry => Values(entry, "Package"))));
    }

    [Fact]
    public void Every_entry_has_a_copyright_and_a_licence_whose_text_is_given()
    {
        Assert.All(Entries, entry => Assert.NotEmpty(Values(entry, "Notice")));
        Assert.All(Entries.Select(entry => Assert.Single(Values(entry, "Licence"))), licence =>
            Assert.Contains($"\n--- {licence} ---\n", Notices, StringComparison.Ordinal)
        );
    }

    /// <summary>The tool ships both libraries, so its dependencies, direct or not, include theirs.</summary>
    private static string[] ShippedPackages()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "DynRd.Pipeline.deps.json");
        using var dependencies = JsonDocument.Parse(File.ReadAllText(path));
        return
        [
            .. from library in dependencies.RootElement.GetProperty("libraries").EnumerateObject()
            where library.Value.GetProperty("type").ValueEquals("package")
            select library.Name.Split('/')[0],
        ];
    }

    private static IEnumerable<string> Values(string entry, string label) =>
        Regex.Matches(entry, $"^{label}: +(.+)$", RegexOptions.Multiline).Select(line => line.Groups[1].Value);
}
