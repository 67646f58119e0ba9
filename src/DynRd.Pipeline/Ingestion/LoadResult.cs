using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Tables;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion;

/// <summary>What a load did.</summary>
/// <param name="Table">The table filled, as the ledger names it.</param>
/// <param name="FilesLoaded">The files that were new or corrected.</param>
/// <param name="FilesSkipped">The files whose content the table already held.</param>
/// <param name="Notes">Whatever was skipped or assumed. They have not been printed.</param>
internal sealed record LoadResult(string Table, int FilesLoaded, int FilesSkipped, IReadOnlyList<Note> Notes)
{
    /// <summary>What any load of the same files would say, even one that reads none of them.</summary>
    public IReadOnlyList<Note> StandingNotes { get; init; } = [];

    /// <summary>The files that no longer count, and whose rows were taken out.</summary>
    public int FilesUnloaded { get; init; }

    /// <summary>What became of the rows of a plain table's files.</summary>
    public LoadCounts Counts { get; init; } = new();

    /// <summary>How many rows a plain table has now.</summary>
    public long Rows { get; init; }

    /// <summary>The account of a health extract; null for a plain table.</summary>
    public HealthLoad? Extract { get; init; }

    /// <summary>Whether any table may differ from before.</summary>
    public bool Changed => Extract?.Changed ?? (FilesLoaded + FilesUnloaded > 0 || Counts.Removed > 0);
}
