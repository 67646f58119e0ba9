namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>How a load treats what was loaded before. The default is that of <c>dynrd load</c>.</summary>
internal sealed record LoadPolicy
{
    public static LoadPolicy Default { get; } = new();

    /// <summary>Whether a key or reading options that were given before still hold if the load gives none.</summary>
    public bool RemembersOptions { get; init; } = true;

    /// <summary>Whether files that are already loaded are read again.</summary>
    public bool RereadsAll { get; init; }

    /// <summary>Null if files that are not in the load keep their rows.</summary>
    public Replacement? Replacement { get; init; }
}

/// <summary>Says that a load's files are all that there should be of some entries.</summary>
/// <param name="Covers">Which entries those are.</param>
/// <param name="Order">How the files rank. Of several with one content, only the last is loaded.</param>
internal sealed record Replacement(Func<LoadEntry, bool> Covers, IComparer<DeliveredFile> Order);
