namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>A system of codes.</summary>
/// <param name="Name">A word that every URL for it holds.</param>
/// <param name="Oid">The name that some servers give it in place of a URL.</param>
internal sealed record CodeSystem(string Name, string Oid)
{
    public static CodeSystem Loinc { get; } = new("loinc", "urn:oid:2.16.840.1.113883.6.1");

    public static CodeSystem RxNorm { get; } = new("rxnorm", "urn:oid:2.16.840.1.113883.6.88");

    public static CodeSystem Snomed { get; } = new("snomed", "urn:oid:2.16.840.1.113883.6.96");

    public bool IsNamedBy(string? uri) =>
        uri is not null && (uri == Oid || uri.Contains(Name, StringComparison.OrdinalIgnoreCase));
}
