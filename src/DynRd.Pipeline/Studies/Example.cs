using System.Reflection;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies;

/// <summary>The example study and its extract, which are embedded in the tool.</summary>
internal static class Example
{
    private const string Prefix = "example/";

    /// <summary>Writes all of it or none, and never over anything. Gives the study file's path.</summary>
    public static string Write(string folder)
    {
        Assembly tool = typeof(Example).Assembly;
        string[] names =
        [
            .. tool.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)),
        ];

        // Running the example would add simulated patients to a real clinic.db, and replace real reports.
        string[] needed = ["study.toml", "inbox", "clinic.db", "reports"];
        if (
            needed
                .Select(name => Path.Combine(folder, name))
                .Prepend(folder)
                .FirstOrDefault(path => IsTaken(path, folder)) is
            { } taken
        )
        {
            throw new DynRdException(
                $"{taken} already exists, and init overwrites nothing. Name a new or empty folder."
            );
        }

        var written = new List<string>();
        try
        {
            foreach (string name in names)
            {
                string path = Path.Combine(folder, name[Prefix.Length..]);
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                using (
                    Stream content = tool.GetManifestResourceStream(name)!,
                        file = new FileStream(path, FileMode.CreateNew, FileAccess.Write)
                )
                {
                    written.Add(path);
                    content.CopyTo(file);
                }

                // The files are whole, so the first run need not wait for them to settle.
                File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddMinutes(-1));
            }
        }
        catch
        {
            written.ForEach(File.Delete);
            if (Path.Combine(folder, "inbox") is var inbox && Directory.Exists(inbox))
                Directory.Delete(inbox);
            throw;
        }

        return Path.Combine(folder, "study.toml");
    }

    private static bool IsTaken(string path, string folder) =>
        path == folder ? File.Exists(path) : Path.Exists(path) || new FileInfo(path).LinkTarget is not null;
}
