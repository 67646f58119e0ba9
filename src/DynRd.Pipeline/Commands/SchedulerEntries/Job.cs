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

    /// <summary>Where .NET is, if the program has to be told.</summary>
    public string? DotnetRoot { get; init; }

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
        if (Path.GetFileNameWithoutExtension(program) == "dotnet")
            return new Job(name, [program, typeof(Job).Assembly.Location, .. arguments], scheduled.Schedule);

        string? dotnetRoot = Environment.GetEnvironmentVariable("DOTNET_ROOT");
        return new Job(name, [program, .. arguments], scheduled.Schedule)
        {
            DotnetRoot = string.IsNullOrEmpty(dotnetRoot) ? null : dotnetRoot,
        };
    }

    private static string NameFor(Study study)
    {
        string words = $"dynrd {Path.GetFileName(study.Folder)} {Path.GetFileNameWithoutExtension(study.File)}";
        string plain = string.Concat(words.Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '));
        return string.Join('-', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }
}
