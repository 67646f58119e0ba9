using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>Whether a header is that of one kind of table. Its file's or sheet's name comes in lower case.</summary>
internal delegate bool HeaderTest(Headings header, string name);

/// <summary>What a table is to its extract.</summary>
internal enum TableRole
{
    /// <summary>It holds readings or treatments, and is an extract even by itself.</summary>
    Main,

    /// <summary>It holds records too, but a file of it that is loaded by itself makes a plain table.</summary>
    Supplement,

    /// <summary>It holds <see cref="Terms"/>, and is read before the records.</summary>
    Terms,

    /// <summary>It holds <see cref="Ancestors"/>, and is read once the records have shown which are needed.</summary>
    Hierarchy,
}

/// <summary>One kind of table in an extract.</summary>
/// <param name="Matches">Tells it by its header.</param>
/// <param name="Read">Stores its rows.</param>
/// <param name="Role">What it is to the extract.</param>
internal sealed record TableKind(
    HeaderTest Matches,
    Action<ExtractTable, ExtractWriter> Read,
    TableRole Role = TableRole.Main
)
{
    /// <summary>Whether it explains the other tables, and holds no patients.</summary>
    public bool IsDictionary => Role is TableRole.Terms or TableRole.Hierarchy;
}
