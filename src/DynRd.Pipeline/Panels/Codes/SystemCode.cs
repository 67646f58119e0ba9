using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>A code that a record carries, in its system.</summary>
/// <param name="System">As <see cref="SystemNames"/> names it.</param>
/// <param name="Code">As the source wrote it.</param>
/// <param name="Dotted">An ICD code in capitals, with its dot; null for any other code.</param>
internal sealed partial record SystemCode(string System, string Code, string? Dotted)
{
    private const int CategoryLength = 3;
    private const int ProcedureCategoryLength = 2;

    /// <summary>ICD-9's external causes, such as E876.1, have one more character before the dot.</summary>
    private const int ExternalCauseLength = 4;

    /// <summary>An ICD code in capitals, without its dot; null for any other code.</summary>
    public string? Undotted { get; } = Dotted?.Replace(".", "", StringComparison.Ordinal);

    /// <summary>A diagnosis of no stated system is taken for ICD if it is shaped so.</summary>
    public static SystemCode Of(string system, string code, bool isDiagnosis)
    {
        bool isIcd =
            system is SystemNames.Icd9 or SystemNames.Icd9Procedures or SystemNames.Icd10
            || (system == SystemNames.Unknown && isDiagnosis && IcdShape().IsMatch(code));
        return new SystemCode(system, code, isIcd ? WithDot(system, code.ToUpperInvariant()) : null);
    }

    /// <summary>"loinc|4548-4", or only the code if its system is unknown.</summary>
    public override string ToString() => System == SystemNames.Unknown ? Code : $"{System}|{Code}";

    private static string WithDot(string system, string code)
    {
        int place = system switch
        {
            SystemNames.Icd9Procedures => ProcedureCategoryLength,
            SystemNames.Icd9 when code.StartsWith('E') => ExternalCauseLength,
            _ => CategoryLength,
        };
        return code.Contains('.', StringComparison.Ordinal) || code.Length <= place ? code : code.Insert(place, ".");
    }

    [GeneratedRegex(@"^([A-Za-z][0-9]{2}[0-9A-Za-z.]{0,5}|[0-9]{3}\.?[0-9]{0,2})$")]
    private static partial Regex IcdShape();
}
