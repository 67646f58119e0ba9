using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>Whether a header is that of one kind of table. The file's name has no ending, and is lower case.</summary>
internal delegate bool HeaderTest(Headings header, string fileName);

/// <summary>One kind of delimited file in an extract.</summary>
/// <param name="Matches">Tells it by its header.</param>
/// <param name="Read">Stores its rows.</param>
internal sealed record TableKind(HeaderTest Matches, Action<ExtractTable, ExtractWriter> Read)
{
    /// <summary>Whether it holds <see cref="Terms"/> for the other files, and no patients.</summary>
    public bool IsDictionary { get; init; }
}
