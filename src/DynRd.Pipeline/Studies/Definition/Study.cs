using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>A study file that has been checked. Its paths are full ones.</summary>
/// <param name="File">Where it is.</param>
/// <param name="Hash">The SHA-256 of its bytes.</param>
/// <param name="Database">The database that holds its tables and its ledger.</param>
internal sealed record Study(string File, string Hash, string Database)
{
    public Schedule? Schedule { get; init; }

    public IReadOnlyList<LoadStep> Loads { get; init; } = [];

    /// <summary>The [[panel]] and [[sql]] steps, in the order of the file.</summary>
    public IReadOnlyList<ShapeStep> Shapes { get; init; } = [];

    public IReadOnlyList<EstimateStep> Estimates { get; init; } = [];

    public required ReportStep Report { get; init; }

    public string Folder => FolderOf(File);

    /// <summary>What the ledger calls it.</summary>
    public string Name => FromDatabase(File);

    /// <summary>The folder that holds a file, given its full path.</summary>
    public static string FolderOf(string file) => Path.GetDirectoryName(file) ?? file;

    /// <summary>A path as the ledger holds it: relative to the database, so that the folder can move.</summary>
    public string FromDatabase(string path) => Path.GetRelativePath(FolderOf(Database), path).Replace('\\', '/');

    /// <summary>Does a step's work, and puts the step's place in the study file before any fault.</summary>
    public T AtLine<T>(int line, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (DynRdException fault)
        {
            throw new DynRdException($"{Path.GetFileName(File)} line {line}: {fault.Explanation}", fault);
        }
    }
}
