namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>What a file holds. Files with equal contents tell of the same things, so only the first counts.</summary>
/// <param name="Hash">The SHA-256 of its unpacked bytes.</param>
internal sealed record FileContent(string Hash)
{
    /// <summary>Each sheet of a workbook counts as a file of its own.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whose a device export was said to be.</summary>
    public string? Patient { get; init; }

    /// <summary>The hashes of the files that give an extract's file its codes.</summary>
    public string? Dictionaries { get; init; }

    /// <summary>What stays the same when a file moves, even if its dictionaries change meanwhile.</summary>
    public FileContent Itself() => this with { Dictionaries = null };
}

/// <summary>How a file is turned into rows. When this changes, the file is read again.</summary>
/// <param name="Options">The reading options that were given, one key=value a line.</param>
/// <param name="Version">The reader's version. Null in an entry whose rows are lost, which no reader matches.</param>
internal sealed record ReaderSettings(string Options, int? Version);

/// <summary>A file as the ledger knows it: where it lies, what it holds and how it is read.</summary>
/// <param name="Path">Relative to the database's folder; null for standard input and pipes.</param>
/// <param name="Content">What it holds.</param>
/// <param name="Reader">How it is read.</param>
internal sealed record DeliveredFile(string? Path, FileContent Content, ReaderSettings Reader)
{
    /// <summary>The file's own time of writing, in UTC; null for standard input and pipes.</summary>
    public DateTime? WrittenAt { get; init; }

    /// <summary>What messages call it.</summary>
    public string Name => Path ?? "standard input";

    /// <summary>Whether nothing differs from an earlier load of it, which was only marked to be read again.</summary>
    public bool IsOnlyReadAgain(DeliveredFile earlier) =>
        Content == earlier.Content && Reader.Options == earlier.Reader.Options && earlier.Reader.Version is null;

    /// <summary>Whether only the reader's version differs from an earlier load of it.</summary>
    public bool HasOnlyNewerReaderThan(DeliveredFile earlier) =>
        Content == earlier.Content
        && Reader.Options == earlier.Reader.Options
        && earlier.Reader.Version < Reader.Version;
}
