using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>What was measured, given or diagnosed.</summary>
/// <param name="Code">The code that the record is listed under.</param>
/// <param name="Label">Its name in words.</param>
/// <param name="OtherCodes">The source's other codes for it, separated by spaces.</param>
internal sealed partial record Coding(string Code, string? Label = null, string? OtherCodes = null)
{
    public const string Loinc = "LOINC";

    /// <summary>What surveys record as numbers, although it says who a patient is.</summary>
    private static readonly HashSet<string> PersonalDetails =
    [
        "21112-8", // LOINC: Birth date
        "45401-7", // LOINC: Postal code
        "56799-0", // LOINC: Address
        "184099003", // SNOMED CT: Date of birth
        "184102003", // SNOMED CT: Patient postal code
        "4083587", // OMOP: Date of birth
    ];

    public bool IsPersonalDetail => PersonalDetails.Contains(Code);

    /// <summary>The system of <see cref="Code"/>, as the source spells it; null if it is not known.</summary>
    public string? System { get; init; }

    /// <summary>Every further code that finds the record, each as <c>system|code</c>, separated by spaces.</summary>
    public string? Codings { get; init; }

    public static bool IsLoinc(string code) => LoincShape().IsMatch(code);

    /// <summary>One of <see cref="Codings"/>, with <c>_</c> for each space; null if there is no code.</summary>
    public static string? Word(string? system, string? code) =>
        code is null ? null : $"{system}|{code}".Replace(' ', '_');

    /// <summary>The <see cref="Codings"/> of these words; null if there are none.</summary>
    public static string? Join(IEnumerable<string?> words) =>
        string.Join(' ', words.OfType<string>().Distinct()) is { Length: > 0 } joined ? joined : null;

    [GeneratedRegex("^[0-9]{1,7}-[0-9]$")]
    private static partial Regex LoincShape();
}
