namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>One kind of delimited file in an extract, told by its header.</summary>
/// <param name="Format">The extract that it belongs to.</param>
/// <param name="Matches">Whether a header, in a file of the given name, is of this kind.</param>
/// <param name="Read">Stores its rows.</param>
internal sealed record FileKind(
    HealthFormat Format,
    Func<Headings, string, bool> Matches,
    Action<ExtractTable, ExtractWriter> Read
)
{
    public static IReadOnlyList<FileKind> All { get; } =
    [.. Omop.Kinds, .. Mimic.Kinds, .. Synthea.Kinds, Dexcom.Kind, Libre.Kind];

    /// <summary>Whether it holds <see cref="Terms"/> for the other files, and no patients.</summary>
    public bool IsDictionary { get; init; }
}

/// <summary>A row of column names. They are compared by their letters and digits alone, in lower case.</summary>
internal sealed class Headings(string[] names)
{
    private readonly string[] keys = Array.ConvertAll(names, Key);

    /// <summary>The first of these columns that is there, or -1.</summary>
    public int this[params string[] wanted] =>
        wanted.Select(name => Array.IndexOf(keys, Key(name))).FirstOrDefault(column => column >= 0, -1);

    public string Name(int column) => names[column];

    public bool Has(params string[] wanted) => Array.TrueForAll(wanted, name => this[name] >= 0);

    /// <summary>The first column whose name starts with any of these, or -1.</summary>
    public int Starting(params string[] starts) =>
        Array.FindIndex(keys, key =>
            Array.Exists(starts, start => key.StartsWith(Key(start), StringComparison.Ordinal))
        );

    public static string Key(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
}
