using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Loading;

/// <summary>The size of one loaded table. Databases hold it under these names.</summary>
/// <param name="Table">The table's name, or a kind of health record.</param>
/// <param name="Version">A hash of the files that it holds.</param>
/// <param name="Rows">How many rows it has.</param>
/// <param name="RowsBefore">How many it had in the last report that was made from other files, if any.</param>
internal sealed record TableSize(string Table, string Version, long Rows, long? RowsBefore);

/// <summary>What the loads of one table, or of the health extracts, have brought.</summary>
/// <param name="Name">As the ledger of files names it.</param>
/// <param name="AsOf">When its newest file was written; null if that is not known.</param>
/// <param name="Sizes">One for each of its tables that has or had rows.</param>
/// <param name="Cautions">On rows that have fallen, and times that cannot be right.</param>
/// <param name="TooOld">Why the run must fail, if a step's <c>max_age</c> is passed.</param>
internal sealed record Delivered(
    string Name,
    DateTimeOffset? AsOf,
    IReadOnlyList<TableSize> Sizes,
    IReadOnlyList<Note> Cautions,
    Message? TooOld
)
{
    /// <summary>Whether the study says how old it may be.</summary>
    public bool HasMaxAge { get; init; }
}
