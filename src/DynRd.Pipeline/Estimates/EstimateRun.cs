using DynRd.Statistics;

namespace DynRd.Pipeline.Estimates;

/// <summary>One run of an estimate, as the ledger keeps it and a report cites it.</summary>
/// <param name="Input">The file, table or query, as the user named it.</param>
/// <param name="Options">What was asked for.</param>
/// <param name="StartedAt">When.</param>
internal sealed record EstimateRun(string Input, EstimateOptions Options, DateTimeOffset StartedAt)
{
    /// <summary>Of DynRd.</summary>
    public static string Version { get; } = typeof(EstimateRun).Assembly.GetName().Version!.ToString(fieldCount: 3);

    /// <summary>Its name in a study.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// The SHA-256 of the file, or of the values read from a table or query. Computed only for a ledger or a report.
    /// </summary>
    public string? InputHash { get; init; }

    /// <summary>Seconds by stage.</summary>
    public IReadOnlyDictionary<string, double> Timings { get; init; } = new Dictionary<string, double>();

    /// <summary>Null if the run failed.</summary>
    public AnalysisResult? Result { get; init; }

    /// <summary>Why it failed, in words that are safe to store.</summary>
    public string? Error { get; init; }
}
