using DynRd.Pipeline.Ingestion.Folders;

namespace DynRd.Pipeline.Tests.Ingestion.Folders;

public sealed class FolderTests : IDisposable
{
    private readonly TempFolder folder = new();

    public FolderTests()
    {
        string[] names = ["b.csv", "a/z.csv", "a.csv", ".hidden.csv", ".git/x.csv", "~$a.xlsx", "new.tmp/c.csv"];
        foreach (string name in names)
            folder.Write(name, "x");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_walk_passes_over_hidden_things_and_has_a_fixed_order()
    {
        Assert.Equal("a.csv b.csv", Names(Folder.Files(folder.Root)));
        Assert.Equal("a.csv a/z.csv b.csv new.tmp/c.csv", Names(Folder.FilesUnder(folder.Root)));
    }

    [Theory]
    [InlineData("**", "a.csv a/z.csv b.csv")]
    [InlineData("?.CSV", "a.csv b.csv")]
    [InlineData("a/../b.*", "b.csv")]
    [InlineData(".git/*.csv", ".git/x.csv")]
    public void A_pattern_may_be_relative_or_full(string pattern, string expected)
    {
        Assert.Equal(expected, Names(Wildcards.Match(pattern, folder.Root)));
        Assert.Equal(expected, Names(Wildcards.Match(folder.PathOf(pattern), folder.PathOf("a"))));
    }

    [Fact]
    public void A_link_that_leads_in_a_circle_is_followed_eight_levels_down()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege.");
        Directory.CreateSymbolicLink(folder.PathOf("a/again"), ".");

        Assert.Equal(9, Folder.FilesUnder(folder.PathOf("a")).Count());
    }

    [Fact]
    public void Only_the_walk_of_an_extract_passes_over_what_the_system_marks_as_hidden()
    {
        // Linux hides files only by name, and ignores the mark.
        bool isMarked = !OperatingSystem.IsLinux();
        File.SetAttributes(folder.PathOf("b.csv"), FileAttributes.Hidden);

        Assert.Equal("a.csv b.csv", Names(Wildcards.Match("*.csv", folder.Root)));
        Assert.Equal(!isMarked, Folder.FilesUnder(folder.Root).Contains(folder.PathOf("b.csv")));
    }

    private string Names(IEnumerable<string> paths) =>
        string.Join(' ', paths.Select(path => Path.GetRelativePath(folder.Root, path).Replace('\\', '/')));
}
