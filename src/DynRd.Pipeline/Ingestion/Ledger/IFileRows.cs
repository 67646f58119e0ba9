namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>The rows that the files of one ledger supply: those of a plain table, or the health records.</summary>
internal interface IFileRows
{
    /// <summary>The tables that users query.</summary>
    IEnumerable<string> Tables { get; }

    /// <summary>
    /// Gives each file's rows another rank or, for null, takes them out. The tables are then what a load of the files
    /// in that order would give.
    /// </summary>
    /// <param name="moves">The entries as they were.</param>
    /// <param name="before">The whole ledger as it was.</param>
    /// <param name="after">The whole ledger as it is now.</param>
    void Rearrange(
        IReadOnlyDictionary<LoadEntry, long?> moves,
        IReadOnlyList<LoadEntry> before,
        IReadOnlyList<LoadEntry> after
    );

    /// <summary>Whether any of a file's rows have given way to later ones.</summary>
    bool HasReplacedRows(LoadEntry file);

    /// <summary>Whether any of them have not.</summary>
    bool HasStandingRows(LoadEntry file);
}
