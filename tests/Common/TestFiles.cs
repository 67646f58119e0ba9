namespace DynRd.Tests;

/// <summary>Where tests find the checkout, and the public data that is kept beside it.</summary>
internal static class TestFiles
{
    private static readonly string Root = FindRoot();

    /// <summary>A path within the checkout.</summary>
    public static string InRepository(string path) => Path.Combine(Root, path);

    /// <summary>
    /// A path within the folder <c>shared</c> beside the checkout. Without that folder the test is skipped, even in CI.
    /// </summary>
    public static string Shared(string path)
    {
        string folder = Path.GetFullPath(Path.Combine(Root, "..", "shared"));

        // .ci/run tells this skip from any other by its reason.
        Assert.SkipUnless(Directory.Exists(folder), "Needs the folder shared beside the checkout.");
        string full = Path.GetFullPath(Path.Combine(folder, path));
        Require(Path.Exists(full), $"the public data ({path})");
        return full;
    }

    /// <summary>Skips the test when something it needs is absent, or fails it in CI, which must provide it.</summary>
    public static void Require(bool present, string what)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", $"CI must provide {what}.");
        Assert.SkipUnless(present, $"Needs {what}.");
    }

    /// <summary>As <see cref="Require"/>, for a program on the PATH.</summary>
    public static void RequireProgram(string program)
    {
        string[] places = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        Require(places.Any(place => File.Exists(Path.Combine(place, program))), program);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Pipeline.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
