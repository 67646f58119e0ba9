using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion;

/// <summary>What to load.</summary>
/// <param name="Paths">Files, folders, or <c>-</c> for standard input.</param>
/// <param name="Table">The table; null to recognise a health extract, or else to name the table after its one file.</param>
internal sealed record LoadRequest(IReadOnlyList<string> Paths, string? Table)
{
    /// <summary>The columns that identify a row. With none, a table keeps the key that it has.</summary>
    public IReadOnlyList<string> Key { get; init; } = [];

    /// <summary>The format of a health extract, where the user names it.</summary>
    public HealthFormat? As { get; init; }

    public ReadOptions Options { get; init; } = ReadOptions.Default;
}

/// <summary>What became of the rows of a load. Every row read is added, replaced, unchanged, outdated or rejected.</summary>
internal sealed record LoadCounts
{
    public long Added { get; init; }

    /// <summary>Rows that took the place of an earlier one with their key.</summary>
    public long Replaced { get; init; }

    /// <summary>Rows that the table already had.</summary>
    public long Unchanged { get; init; }

    /// <summary>Rows of a corrected file whose key a later file has taken over.</summary>
    public long Outdated { get; init; }

    /// <summary>Rows that left the table because a corrected file no longer has them.</summary>
    public long Removed { get; init; }

    public long Rejected { get; init; }

    public static LoadCounts operator +(LoadCounts a, LoadCounts b) =>
        new()
        {
            Added = a.Added + b.Added,
            Replaced = a.Replaced + b.Replaced,
            Unchanged = a.Unchanged + b.Unchanged,
            Outdated = a.Outdated + b.Outdated,
            Removed = a.Removed + b.Removed,
            Rejected = a.Rejected + b.Rejected,
        };
}

/// <summary>What a load did.</summary>
/// <param name="Table">The table filled.</param>
/// <param name="FilesLoaded">The files that were new or corrected.</param>
/// <param name="FilesSkipped">The files whose content the table already held.</param>
/// <param name="Counts">The rows of the files loaded.</param>
/// <param name="Rows">How many rows the table has now.</param>
/// <param name="Warnings">Whatever was skipped or assumed. They have not been printed.</param>
internal sealed record LoadResult(
    string Table,
    int FilesLoaded,
    int FilesSkipped,
    LoadCounts Counts,
    long Rows,
    IReadOnlyList<Note> Warnings
)
{
    /// <summary>The full account of a health extract, whose <see cref="Table"/> is readings and whose counts take in treatments too.</summary>
    public HealthLoad? Extract { get; init; }
}
