using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Publishing;

/// <summary>A folder of reports belongs to one study, which its status.json names.</summary>
internal static class ReportFolder
{
    // A status that another study has just made is soon readable. One that is still not is damaged.
    private const int TriesToClaim = 10;
    private static readonly TimeSpan PauseForRival = TimeSpan.FromMilliseconds(50);

    /// <summary>The study as it is or, if another has its folder, with a folder within that one.</summary>
    public static Study Settle(Study study, Terminal terminal)
    {
        string wanted = study.Report.Directory;
        string name = Path.GetFileNameWithoutExtension(study.File);
        string folder = wanted;
        for (int number = 1; ; number++)
        {
            // A study that has once stepped aside stays where its readers know to look.
            string next = Path.Combine(wanted, number == 1 ? name : $"{name}-{number}");
            bool hasSteppedAside = !IsOwn(folder, study) && IsOwn(next, study);
            if (!hasSteppedAside && Claim(folder, study, terminal))
                break;
            folder = next;
        }

        if (folder != wanted)
            terminal.Warn(StudyNotes.SharedFolder(wanted, folder));
        return study with { Report = study.Report with { Directory = folder } };
    }

    /// <exception cref="DynRdException">It cannot be made.</exception>
    public static void Make(Study study)
    {
        string folder = study.Report.Directory;
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new DynRdException($"Cannot make the folder of reports, {folder}. {Faults.Explain(fault)}", fault);
        }
    }

    /// <summary>What a folder's status calls a study: its path from there, so that both can move together.</summary>
    public static string NameFrom(string folder, Study study) =>
        Path.GetRelativePath(Disk.Resolve(folder), Disk.InRealFolder(study.File)).Replace('\\', '/');

    /// <summary>
    /// What is known of a study whose file is bad or gone. The fault may hide its folder of reports, so those beside
    /// the file are looked at too, for the one that it last wrote to.
    /// </summary>
    public static Study? Salvage(string file, Terminal terminal)
    {
        Study? read = StudyFile.Salvage(file, terminal);
        var unknown = new ReportStep(Directory: "", Title: null, SmallestCount: 1);
        Study known = read ?? new Study(file, Hash: "", Database: "") { Report = unknown };

        string parent = Study.FolderOf(file);
        List<string> folders = Directory.Exists(parent) ? [.. Folder.Subfolders(parent)] : [];
        if (read is not null)
            folders.Insert(0, read.Report.Directory);
        string? last = folders
            .SelectMany(folder => new[] { folder, Path.Combine(folder, Path.GetFileNameWithoutExtension(file)) })
            .Where(folder => IsOwn(folder, known))
            .MaxBy(folder => RunStatus.Read(folder)?.LastSuccessAt ?? default);
        return last is null ? read : known with { Report = known.Report with { Directory = last } };
    }

    /// <summary>False if it is another study's. Of two that start together, only one can make its status.</summary>
    private static bool Claim(string folder, Study study, Terminal terminal)
    {
        for (int tries = 0; tries < TriesToClaim && RunStatus.Read(folder) is null; tries++)
        {
            if (new RunStatus { Status = "running", Study = NameFrom(folder, study) }.TryCreate(folder))
                return true;
            Thread.Sleep(PauseForRival);
        }

        return !IsAnothers(folder, study, terminal);
    }

    private static bool IsOwn(string folder, Study study) =>
        RunStatus.Read(folder)?.Study is { } owner && owner == NameFrom(folder, study);

    /// <summary>Whether it belongs to a study that still exists, and has not been given another folder.</summary>
    private static bool IsAnothers(string folder, Study study, Terminal terminal)
    {
        if (RunStatus.Read(folder)?.Study is not { Length: > 0 } owner || IsOwn(folder, study))
            return false;
        string file = Path.GetFullPath(owner, Disk.Resolve(folder));
        if (!File.Exists(file))
            return false;
        return StudyFile.Salvage(file, terminal) is not { } other
            || Disk.AreSame(other.Report.Directory, study.Report.Directory);
    }
}
