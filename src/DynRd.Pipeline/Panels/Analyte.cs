using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Panels;

/// <summary>A substance whose two families of unit are related by a constant of its own.</summary>
/// <param name="Name">As it reads in a note.</param>
/// <param name="MgDlPerMmolL">A tenth of its molar mass; null for HbA1c, which is a fraction.</param>
/// <param name="Label">Recognises it under a local code.</param>
/// <param name="Codes">LOINC codes, and those that device exports are given.</param>
internal sealed record Analyte(string Name, double? MgDlPerMmolL, string Label, params string[] Codes)
{
    public static Analyte HbA1c { get; } =
        new("HbA1c", null, @"a1c\b", "4548-4", "4549-2", "17855-8", "17856-6", "59261-8");

    private static readonly Analyte[] All =
    [
        HbA1c,
        new(
            "glucose",
            18.016,
            @"^((fasting|blood|plasma|serum) )*glucose($|,| [^6p]| plasma)",
            "2339-0",
            "2345-7",
            "1558-6",
            "41653-7",
            "14749-6",
            "14771-0",
            "15074-8",
            "glucose",
            "glucose-scan",
            "glucose-meter"
        ),
        new(
            "cholesterol",
            38.67,
            @"^((total|hdl|ldl|(high|low) density lipoprotein) )?cholesterol($|,| in | \[| \()",
            "2093-3",
            "2085-9",
            "2089-1",
            "13457-7",
            "18262-6",
            "14647-2",
            "14646-4",
            "22748-8",
            "39469-2"
        ),
        new("triglycerides", 88.57, @"^triglycerides?($|,| \[| \()", "2571-8", "14927-8"),
        new("creatinine", 11.312, @"^creatinine($|,| \[| \()", "2160-0", "38483-4", "14682-9"),
    ];

    /// <summary>What a reading measures, by its code or else its label; null if it is none of these.</summary>
    public static Analyte? Of(string code, string? label) =>
        Array.Find(All, analyte => analyte.Codes.Contains(code))
        ?? Array.Find(All, analyte =>
            label is not null && Regex.IsMatch(label, analyte.Label, RegexOptions.IgnoreCase)
        );
}
