using System.Reflection;
using System.Resources;
using DynRd.Pipeline.Simulation.Examples;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies;

/// <summary>Writes an example study, with an extract in its inbox.</summary>
internal static class ExampleStudy
{
    private const string ResourcePrefix = "example/";
    private const string Inbox = "inbox";

    private static readonly Assembly Tool = typeof(ExampleStudy).Assembly;

    // The last two are written when the example runs, which must not add simulated patients to a real clinic.db or
    // replace real reports.
    private static readonly string[] NamesInUse = [StudyFile.DefaultName, Inbox, "clinic.db", "reports"];

    /// <summary>Writes the first example, which is embedded in the tool. Gives the study file's path.</summary>
    public static string Write(string folder)
    {
        IEnumerable<Part> parts = Tool.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(resource => Embedded(resource[ResourcePrefix.Length..], resource));
        return Write(folder, parts);
    }

    /// <summary>Writes a design's study file, and simulates its extract. Gives the study file's path.</summary>
    public static string Write(string folder, ExampleDesign design)
    {
        IEnumerable<Part> extract = design.Extract().Select(file => new Part($"{Inbox}/{file.Name}", file.WriteTo));
        return Write(folder, extract.Append(Embedded(StudyFile.DefaultName, $"designs/{design.Name}")));
    }

    /// <summary>Writes all of it or none, and never over anything.</summary>
    private static string Write(string folder, IEnumerable<Part> parts)
    {
        RefuseToOverwrite(folder);
        var written = new List<string>();
        try
        {
            foreach (Part part in parts)
                Create(Path.Combine(folder, part.Name), part.Fill, written);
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

    private static Part Embedded(string name, string resource)
    {
        void Copy(Stream file)
        {
            using Stream content = Tool.GetManifestResourceStream(resource)
                ?? throw new MissingManifestResourceException(resource);
            content.CopyTo(file);
        }

        return new Part(name, Copy);
    }

    private static void Create(string path, Action<Stream> fill, List<string> written)
    {
        Directory.CreateDirectory(Study.FolderOf(path));
        using (var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write))
        {
            written.Add(path);
            fill(file);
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

    /// <summary>A file of an example, by its path within the folder.</summary>
    private sealed record Part(string Name, Action<Stream> Fill);
}
