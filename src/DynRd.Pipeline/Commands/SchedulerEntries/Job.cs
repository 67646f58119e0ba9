using System.Security.Cryptography;
using System.Text;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Studies.Definition;

namespace DynRd.Pipeline.Commands.SchedulerEntries;

/// <summary>What a system's own scheduler should start, and when.</summary>
/// <param name="Name">Letters, digits and hyphens.</param>
/// <param name="Command">The program and its arguments.</param>
/// <param name="Schedule">When.</param>
internal sealed record Job(string Name, IReadOnlyList<string> Command, Schedule Schedule)
{
    /// <summary>Well inside the 255 characters that systemd allows the name of a unit.</summary>
    private const int LongestName = 100;

    private const int HashDigits = 8;

    /// <summary>Where .NET is, if the program has to be told.</summary>
    public string? DotnetRoot { get; init; }

    /// <summary>Whether the program lies in a folder of this version's own, which an update leaves behind.</summary>
    public bool IsPinned { get; init; }

    public string User { get; init; } = Environment.UserName;

    public string Program => Command[0];

    public IEnumerable<string> Arguments => Command.Skip(1);

    /// <summary>The job that starts this installation by its full path, as a scheduler has no PATH.</summary>
    public static Job For(ScheduledStudy scheduled, bool logsJson)
    {
        string program = Environment.ProcessPath ?? throw new InvalidOperationException("The process has no path.");
        string name = NameFor(scheduled.Study);
        string[] logging = logsJson ? ["--log", "json"] : [];
        string[] arguments = ["run", scheduled.Study.File, .. logging];
        string assembly = typeof(Job).Assembly.Location;
        bool isHost = Path.GetFileNameWithoutExtension(program) == "dotnet";
        string? launcher = LauncherOf(assembly);
        if (isHost && launcher is null)
        {
            return new Job(name, [program, assembly, .. arguments], scheduled.Schedule)
            {
                IsPinned = IsInPackage(assembly),
            };
        }

        string? dotnetRoot = Environment.GetEnvironmentVariable("DOTNET_ROOT");
        return new Job(name, [launcher ?? program, .. arguments], scheduled.Schedule)
        {
            IsPinned = launcher is null && IsInPackage(assembly),
            DotnetRoot = string.IsNullOrEmpty(dotnetRoot) ? null : dotnetRoot,
        };
    }

    /// <summary>
    /// The command that dotnet tool install puts beside its store, and points at each new version. Null if the assembly
    /// is not in such a store.
    /// </summary>
    public static string? LauncherOf(string assembly)
    {
        string? store = Folder.Above(assembly).FirstOrDefault(folder => Path.GetFileName(folder) == ".store");
        if (Path.GetDirectoryName(store) is not { } tools)
            return null;
        string[] names = ["dynrd", "dynrd.exe", "dynrd.cmd"];
        return names.Select(name => Path.Combine(tools, name)).FirstOrDefault(File.Exists);
    }

    // A package is unpacked to name/version/tools/framework/runtime.
    private static bool IsInPackage(string assembly) =>
        Folder.Above(assembly).Any(folder => Path.GetFileName(folder) == EstimateRun.Version);

    /// <summary>The words of two studies may be the same, so a hash of the file's path ends the name.</summary>
    private static string NameFor(Study study)
    {
        string words = $"dynrd {Path.GetFileName(study.Folder)} {Path.GetFileNameWithoutExtension(study.File)}";
        string plain = string.Concat(words.Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '));
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(study.File)))[..HashDigits];
        return string.Join('-', [.. plain.Split(' ', StringSplitOptions.RemoveEmptyEntries), hash]);
    }
}
