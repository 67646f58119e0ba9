using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>One name for each system of codes, whether a source gives its URL, its OID or OMOP's name for it.</summary>
internal static partial class SystemNames
{
    /// <summary>The name of a system that the source does not give.</summary>
    public const string Unknown = "";

    /// <summary>OMOP's concept ids.</summary>
    public const string Omop = "omop";

    public const string Icd9 = "icd9";
    public const string Icd9Procedures = "icd9proc";
    public const string Icd10 = "icd10";

    /// <summary>What the OIDs that HL7 gave to other bodies' systems start with.</summary>
    private const string Hl7 = @"2\.16\.840\.1\.113883";

    /// <summary>
    /// Patterns for a whole spelling, after <see cref="Decoration"/> is removed. National editions of an ICD revision
    /// share its categories, and so count as one system.
    /// </summary>
    private static readonly (string Name, string Spellings)[] Known =
    [
        ("loinc", $@"loinc\.org|ln|{Hl7}\.6\.1"),
        ("snomed", $@"snomed\.info/sct(/.*)?|snomed[-_]?ct|sct|{Hl7}\.6\.96"),
        ("rxnorm", $@"nlm\.nih\.gov/research/umls/rxnorm|{Hl7}\.6\.88"),
        (Icd9Procedures, $@"(.*[/-])?icd-?9-?(proc|pcs)|.*procedure-icd9|{Hl7}\.6\.104"),
        (Icd9, $@"(.*[/-])?icd[-_]?9([-_]?cm)?|{Hl7}\.6\.(2|42|103)"),
        ("icd10pcs", $@"cms\.gov/medicare/coding/icd10|(.*/)?icd-?10-?pcs|.*procedure-icd10|{Hl7}\.6\.4"),
        (Icd10, $@"(.*[/-])?icd[-_]?10([-_]?[a-z]{{2}})?|{Hl7}\.6\.(3|90)"),
        ("ndc", $@"hl7\.org/fhir/sid/ndc|{Hl7}\.6\.69"),
        ("cvx", $@"hl7\.org/fhir/sid/cvx|{Hl7}\.12\.292"),
        ("cpt", $@"ama-assn\.org/go/cpt|cpt-?4|{Hl7}\.6\.12"),
        ("atc", $@"whocc\.no/atc|{Hl7}\.6\.73"),
    ];

    private static readonly ConcurrentDictionary<string, string> BySpelling = new();

    /// <summary>A well-known system's short name; otherwise the spelling in lower case, without its scheme.</summary>
    public static string Of(string? spelling) => BySpelling.GetOrAdd(spelling ?? Unknown, Find);

    private static string Find(string spelling)
    {
        string plain = Decoration().Replace(spelling.Trim().ToLowerInvariant().Replace(' ', '_'), "");
        foreach ((string name, string spellings) in Known)
        {
            if (Regex.IsMatch(plain, $"^({spellings})$"))
                return name;
        }

        return plain;
    }

    [GeneratedRegex(@"^(https?://(www\.)?|urn:oid:)|/+$")]
    private static partial Regex Decoration();
}
