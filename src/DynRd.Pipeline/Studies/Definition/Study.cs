using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Scripts;
using DynRd.Pipeline.Studies.Scheduling;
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

    public string Folder => Path.GetDirectoryName(File)!;

    /// <summary>What the ledger calls it.</summary>
    public string Name => FromDatabase(File);

    /// <summary>A path as the ledger holds it: relative to the database, so that the folder can move.</summary>
    public string FromDatabase(string path) =>
        Path.GetRelativePath(Path.GetDirectoryName(Database)!, path).Replace('\\', '/');
}

/// <param name="Line">Where it starts in the study file.</param>
/// <param name="Request">Its paths are as written: relative to the study file, and perhaps with wildcards.</param>
/// <param name="Settle">How long a file must have been left alone before it is read.</param>
/// <param name="FinalNewline">Whether delimited files end in a line end; null to expect it once one has.</param>
internal sealed record LoadStep(int Line, LoadRequest Request, TimeSpan Settle, bool? FinalNewline);

/// <param name="Line">Where it starts in the study file.</param>
/// <param name="Definition">Text that changes whenever what the step does changes.</param>
internal abstract record ShapeStep(int Line, string Definition);

internal sealed record PanelStep(int Line, string Definition, PanelOptions Options) : ShapeStep(Line, Definition);

internal sealed record SqlStep(int Line, string Definition, SqlScript Script, ScriptParameters Parameters)
    : ShapeStep(Line, Definition);

internal sealed record EstimateStep(int Line, string Name, string? Table, string? Query, EstimateOptions Options);

/// <param name="Directory">Where the files go.</param>
/// <param name="Title">The page's heading; null for one made from the first estimate.</param>
/// <param name="SmallestCount">The fewest units that the page may show in a count or bin.</param>
internal sealed record ReportStep(string Directory, string? Title, int SmallestCount);
