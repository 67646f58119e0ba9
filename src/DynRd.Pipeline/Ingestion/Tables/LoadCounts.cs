namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>What became of a load's rows. Every row read is added, replaced, unchanged, outdated or rejected.</summary>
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
