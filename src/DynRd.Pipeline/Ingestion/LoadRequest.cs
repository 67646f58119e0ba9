using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Ledger;

namespace DynRd.Pipeline.Ingestion;

/// <summary>What to load.</summary>
/// <param name="Paths">Files, folders, or <c>-</c> for standard input.</param>
/// <param name="Table">The table; null to recognise a health extract, or else to name it after its one file.</param>
internal sealed record LoadRequest(IReadOnlyList<string> Paths, string? Table)
{
    /// <summary>The columns that identify a row. With none, the policy says what holds.</summary>
    public IReadOnlyList<string> Key { get; init; } = [];

    /// <summary>The format of a health extract, where the user names it.</summary>
    public ExtractFormat? As { get; init; }

    /// <summary>Further files and folders, of dictionaries for a health extract.</summary>
    public IReadOnlyList<string> Dictionaries { get; init; } = [];

    public ReadOptions Options { get; init; } = ReadOptions.Default;

    public LoadPolicy Policy { get; init; } = LoadPolicy.Default;
}
