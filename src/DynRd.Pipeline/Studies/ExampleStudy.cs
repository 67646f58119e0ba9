using System.Reflection;
using System.Resources;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies;

/// <summary>The example study and its extract, which are embedded in the tool.</summary>
internal static class ExampleStudy
{
    private const string ResourcePrefix = "example/";
    private const string Inbox = "inbox";

    private static readonly Assembly Tool = typeof(ExampleStudy).Assembly;

    // The last two are written when the example runs, which must not add simulated patients to a real clinic.db or
    // replace real reports.
    private static readonly string[] NamesInUse = [StudyFile.DefaultName, Inbox, "clinic.db", "reports"];

    /// <summary>Writes all of it or none, and never over anything. Gives the study file's path.</summary>
    public static string Write(string folder)
    {
        RefuseToOverwrite(folder);
        var written = new List<string>();
        try
        {
            foreach (string resource in Tool.GetManifestResourceNames())
            {
                if (resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
                    Copy(resource, Path.Combine(folder, resource[ResourcePrefix.Length..]), written);
            }
        }
        catch
        {
            Remove(written, folder);
            throw;
        }

        return Path.Combine(folder, StudyFile.DefaultName);
    }

    private static void RefuseToOverwrite(string folder)
    {
        // A link counts even if it leads nowhere.
        static bool IsTaken(string path) => Path.Exists(path) || new FileInfo(path).LinkTarget is not null;

        IEnumerable<string> paths = NamesInUse.Select(name => Path.Combine(folder, name));
        string? taken = File.Exists(folder) ? folder : paths.FirstOrDefault(IsTaken);
        if (taken is not null)
        {
            throw new DynRdException(
                $"{taken} already exists, and init overwrites nothing. Name a new or empty folder."
            );
        }
    }

    private static void Copy(string resource, string path, List<string> written)
    {
        Directory.CreateDirectory(Study.FolderOf(path));
        using Stream content = Tool.GetManifestResourceStream(resource)
            ?? throw new MissingManifestResourceException(resource);
        using (var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write))
        {
            written.Add(path);
            content.CopyTo(file);
        }

        // The file is whole, so the first run need not wait for it to settle.
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddMinutes(-1));
    }

    private static void Remove(List<string> written, string folder)
    {
        written.ForEach(File.Delete);
        string inbox = Path.Combine(folder, Inbox);
        if (Directory.Exists(inbox))
            Directory.Delete(inbox);
    }
}
