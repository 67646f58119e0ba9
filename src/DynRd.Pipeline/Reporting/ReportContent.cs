using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Reporting.Figures;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting;

/// <summary>What a report is about.</summary>
/// <param name="Title">Its heading; null for one made from the first estimate's columns.</param>
/// <param name="Estimates">One or more estimates.</param>
internal sealed record ReportContent(string? Title, IReadOnlyList<ReportedEstimate> Estimates)
{
    /// <summary>A common rule for health data withholds the counts from 1 to 10.</summary>
    public const int DefaultSmallestCount = 11;

    /// <summary>The files that a study loaded.</summary>
    public IReadOnlyList<ReportInput> Inputs { get; init; } = [];

    /// <summary>How fresh and how large the tables are that a study loaded.</summary>
    public IReadOnlyList<ReportData> Data { get; init; } = [];

    /// <summary>Whether the JSON and CSV beside the page withhold the same.</summary>
    public bool IsProtected { get; init; }

    /// <summary>No count or bin of fewer units than this is shown. 1 withholds nothing.</summary>
    public int SmallestCount { get; init; } = DefaultSmallestCount;
}

/// <summary>What a study has loaded into one table, or from health extracts.</summary>
/// <param name="Name">What the page calls it.</param>
/// <param name="AsOf">When its newest file was written, if that is known.</param>
/// <param name="Tables">The size of each of its tables.</param>
internal sealed record ReportData(string Name, DateTimeOffset? AsOf, IReadOnlyList<ReportRows> Tables);

/// <summary>A table's rows, and those that it had before its files last changed.</summary>
internal sealed record ReportRows(string Table, long Now, long? Before);

/// <summary>A file, and the SHA-256 of its bytes.</summary>
internal sealed record ReportInput(string Name, string Hash);

/// <summary>One estimate in a report.</summary>
/// <param name="Run">A run that succeeded, made with plots and with the option <c>Diagnostics</c>.</param>
/// <param name="Past">From <see cref="PastEstimates.Read"/>, before or after the run was saved.</param>
internal sealed record ReportedEstimate(EstimateRun Run, IReadOnlyList<PastEstimate> Past)
{
    /// <summary>The file or table to name on the page. Never a query's text, which may hold patients' ids.</summary>
    public string? Source { get; init; }

    /// <summary>The options for reading the file, one key=value a line.</summary>
    public string Reading { get; init; } = "";

    /// <summary>The panel that it read; null if it read anything else.</summary>
    public ReportedPanel? Panel { get; init; }

    /// <summary>The options to word the page from: a panel's running and outcome go by what they hold.</summary>
    public EstimateOptions Worded => Panel?.Description.Worded(Run.Options) ?? Run.Options;

    public AnalysisResult Result => Run.Result ?? throw new InvalidOperationException("A failed run has no report.");
}
