using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Loading;

/// <summary>What one run of a [[load]] leaves for the next. Databases hold it under these names.</summary>
/// <param name="Table">As the ledger of files names it.</param>
/// <param name="Newlines">Whether any file has ended in a line end.</param>
/// <param name="Notes">Those of the latest load that changed anything.</param>
internal sealed record LoadMemo(string Table, bool Newlines, IReadOnlyList<Note> Notes)
{
    /// <summary>How the name of each one's state starts.</summary>
    public const string Prefix = "load ";

    /// <summary>The step's <c>files</c>. Version 1.0.0 did not store them.</summary>
    public IReadOnlyList<string> Paths { get; init; } = [];

    /// <summary>A hash of the files that the table then held.</summary>
    public string? Version { get; init; }

    public LoadMode Mode { get; init; }

    public bool IsOf(string table) => Table.Equals(table, StringComparison.OrdinalIgnoreCase);
}
