using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Scripts;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>Which deliveries count.</summary>
internal enum LoadMode
{
    /// <summary>All that have ever come: files that leave keep their rows.</summary>
    Append,

    /// <summary>Exactly the files that match now.</summary>
    Mirror,

    /// <summary>The last file or folder by name.</summary>
    Latest,
}

/// <summary>A [[load]].</summary>
/// <param name="Line">Where it starts in the study file.</param>
/// <param name="Request">Its paths are as written: relative to the study file, and perhaps with wildcards.</param>
/// <param name="Settle">How long a file must have been left alone before it is read.</param>
/// <param name="FinalNewline">Whether delimited files end in a line end; null to expect it once one has.</param>
internal sealed record LoadStep(int Line, LoadRequest Request, TimeSpan Settle, bool? FinalNewline)
{
    public LoadMode Mode { get; init; }

    /// <summary>How old the newest delivery may be before the run fails.</summary>
    public TimeSpan? MaxAge { get; init; }

    /// <summary>By what share the rows may fall before the run fails.</summary>
    public double? MaxShrink { get; init; }
}

/// <summary>A step that makes tables or views from the loaded ones.</summary>
/// <param name="Line">Where it starts in the study file.</param>
/// <param name="Definition">Text that changes whenever what the step does changes.</param>
internal abstract record ShapeStep(int Line, string Definition);

/// <summary>A [[panel]].</summary>
internal sealed record PanelStep(int Line, string Definition, PanelOptions Options) : ShapeStep(Line, Definition);

/// <summary>An [[sql]].</summary>
internal sealed record SqlStep(int Line, string Definition, SqlScript Script, ScriptParameters Parameters)
    : ShapeStep(Line, Definition);

/// <summary>An [[estimate]].</summary>
/// <param name="Line">Where it starts in the study file.</param>
/// <param name="Name">Its name in the reports and the ledger.</param>
/// <param name="Table">The table or view to read; null to read the query.</param>
/// <param name="Query">The statement to read; empty if there is a table.</param>
/// <param name="Options">What to estimate.</param>
internal sealed record EstimateStep(int Line, string Name, string? Table, string Query, EstimateOptions Options);

/// <summary>The [report], or its defaults if the study has none.</summary>
/// <param name="Directory">Where the files go.</param>
/// <param name="Title">The page's heading; null for one made from the first estimate.</param>
/// <param name="SmallestCount">The fewest units that the page may show in a count or bin.</param>
internal sealed record ReportStep(string Directory, string? Title, int SmallestCount)
{
    /// <summary>Whether the JSON and CSV withhold what the page does.</summary>
    public bool Protect { get; init; }

    /// <summary>How many dated copies stay; null for all.</summary>
    public int? Keep { get; init; }
}
