namespace DynRd.Tests;

/// <summary>Where tests find the checkout, and the public data that is kept beside it.</summary>
internal static class TestFiles
{
    private static readonly string Root = FindRoot();

    /// <summary>A path within the checkout.</summary>
    public static string InRepository(string path) => Path.Combine(Root, path);

    /// <summary>A path within the folder <c>shared</c> beside the checkout. Without it the test is skipped, or fails in CI.</summary>
    public static string Shared(string path)
    {
        string full = Path.GetFullPath(Path.Combine(Root, "..", "shared", path));
        Require(Path.Exists(full), $"the public data ({path})");
        return full;
    }

    /// <summary>Skips the test when something it needs is absent, except in CI, where everything must run.</summary>
    public static void Require(bool present, string what)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", $"CI must provide {what}.");
        Assert.SkipUnless(present, $"Needs {what}.");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Pipeline.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
