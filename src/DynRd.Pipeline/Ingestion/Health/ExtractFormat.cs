using DynRd.Pipeline.Ingestion.Health.Csv;
using DynRd.Pipeline.Ingestion.Health.Fhir;
using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>The JSON files of an extract.</summary>
/// <param name="Matches">Tells one by its first bytes.</param>
/// <param name="Read">Stores its records.</param>
internal sealed record JsonKind(Func<byte[], bool> Matches, Action<FileVisit, ExtractWriter> Read);

/// <summary>One format of health extract, and the files that it comes in.</summary>
internal sealed class ExtractFormat
{
    public static IReadOnlyList<ExtractFormat> All { get; } =
    [
        new()
        {
            Name = "fhir",
            ReaderVersion = FhirReader.ReaderVersion,
            Json = new JsonKind(FhirReader.Recognises, FhirReader.Read),
            Expected = FhirReader.Expected,
            IdsMayCollide = true,
        },
        new()
        {
            Name = "omop",
            ReaderVersion = Omop.ReaderVersion,
            Tables = Omop.Tables,
            DictionaryNames = OmopVocabulary.FileNames,
            Expected = Omop.Expected,
            IdsMayCollide = true,
        },
        new()
        {
            Name = "synthea",
            ReaderVersion = Synthea.ReaderVersion,
            Tables = Synthea.Tables,
            Expected = Synthea.Expected,
        },
        new()
        {
            Name = "mimic",
            ReaderVersion = Mimic.ReaderVersion,
            Tables = Mimic.Tables,
            DictionaryNames = Mimic.DictionaryNames,
            Expected = Mimic.Expected,
        },
        new()
        {
            Name = "dexcom",
            ReaderVersion = Dexcom.ReaderVersion,
            Tables = Dexcom.Tables,
            Expected = Dexcom.Expected,
            IsDevice = true,
        },
        new()
        {
            Name = "libre",
            ReaderVersion = Libre.ReaderVersion,
            Tables = Libre.Tables,
            Expected = Libre.Expected,
            IsDevice = true,
        },
    ];

    /// <summary>"fhir, omop, ... or libre".</summary>
    public static string Alternatives => $"{string.Join(", ", Names.SkipLast(1))} or {Names.Last()}";

    private static IEnumerable<string> Names => All.Select(format => format.Name);

    /// <summary>As users and the ledger spell it.</summary>
    public required string Name { get; init; }

    /// <summary>Raise it when a file would give other records than before. Loaded files are then read again.</summary>
    public required int ReaderVersion { get; init; }

    /// <summary>A sentence for someone whose files were not recognised.</summary>
    public required string Expected { get; init; }

    /// <summary>Its kinds of table.</summary>
    public IReadOnlyList<TableKind> Tables { get; init; } = [];

    public JsonKind? Json { get; init; }

    /// <summary>The files, without their endings, that serve as dictionaries when they lie beside the data.</summary>
    public IReadOnlyList<string> DictionaryNames { get; init; } = [];

    /// <summary>Whether each file is one wearer's, and has no patient id of its own.</summary>
    public bool IsDevice { get; init; }

    /// <summary>Whether each site numbers its own patients, so that two sites may use one id.</summary>
    public bool IdsMayCollide { get; init; }

    /// <exception cref="FormatException">Its message is the rest of a sentence about the option.</exception>
    public static ExtractFormat Parse(string name) =>
        Find(name) ?? throw new FormatException($"must be one of {string.Join(", ", Names)}, not '{name}'.");

    public static ExtractFormat? Find(string? name) =>
        All.FirstOrDefault(format => format.Name.Equals(name?.Trim(), StringComparison.OrdinalIgnoreCase));
}
