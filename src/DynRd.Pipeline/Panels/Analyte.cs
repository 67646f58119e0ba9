using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Panels;

/// <summary>A substance whose two families of unit are related by a constant of its own.</summary>
/// <param name="Name">As it reads in a note.</param>
/// <param name="MgDlPerMmolL">A tenth of its molar mass; null for HbA1c, which is a fraction.</param>
/// <param name="LabelPattern">A regular expression for its label, which recognises it under a local code.</param>
/// <param name="Codes">Its LOINC codes, and those that device exports are given, separated by spaces.</param>
internal sealed record Analyte(string Name, double? MgDlPerMmolL, string LabelPattern, string Codes)
{
    public static Analyte HbA1c { get; } =
        new("HbA1c", MgDlPerMmolL: null, LabelPattern: @"a1c\b", Codes: "4548-4 4549-2 17855-8 17856-6 59261-8");

    private static readonly Analyte[] All =
    [
        HbA1c,
        new(
            "glucose",
            MgDlPerMmolL: 18.016,
            LabelPattern: @"^((fasting|blood|plasma|serum) )*glucose($|,| [^6p]| plasma)",
            Codes: "2339-0 2345-7 1558-6 41653-7 14749-6 14771-0 15074-8 glucose glucose-scan glucose-meter"
        ),
        new(
            "cholesterol",
            MgDlPerMmolL: 38.67,
            LabelPattern: @"^((total|hdl|ldl|(high|low) density lipoprotein) )?cholesterol($|,| in | \[| \()",
            Codes: "2093-3 2085-9 2089-1 13457-7 18262-6 14647-2 14646-4 22748-8 39469-2"
        ),
        new(
            "triglycerides",
            MgDlPerMmolL: 88.57,
            LabelPattern: @"^triglycerides?($|,| \[| \()",
            Codes: "2571-8 14927-8"
        ),
        new(
            "creatinine",
            MgDlPerMmolL: 11.312,
            LabelPattern: @"^creatinine($|,| \[| \()",
            Codes: "2160-0 38483-4 14682-9"
        ),
    ];

    /// <summary>What a reading measures, by its code or else its label; null if it is none of these.</summary>
    public static Analyte? Of(string code, string? label) =>
        Array.Find(All, analyte => analyte.HasCode(code)) ?? Array.Find(All, analyte => analyte.HasLabel(label));

    private bool HasCode(string code) => Codes.Split(' ').Contains(code);

    private bool HasLabel(string? label) =>
        label is not null && Regex.IsMatch(label, LabelPattern, RegexOptions.IgnoreCase);
}
