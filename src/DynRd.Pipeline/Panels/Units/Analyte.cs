using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Panels.Units;

/// <summary>A substance whose families of unit are related by constants of its own.</summary>
/// <param name="Name">As it reads in a note.</param>
/// <param name="MgDlPerMmolL">A tenth of its molar mass; null where it is not reported by mass.</param>
/// <param name="LabelPattern">A regular expression for its label, which recognises it under a local code.</param>
/// <param name="Codes">
/// Its LOINC codes, separated by spaces, and some that may come without a label: OMOP's, MIMIC-IV's and devices'.
/// </param>
internal sealed record Analyte(string Name, double? MgDlPerMmolL, string LabelPattern, string Codes)
{
    /// <summary>What may follow a substance's name in a label that means the substance itself.</summary>
    private const string ThenQualifier = @"($|,|\.| \[| \(| in )";

    private const string Specimen = "^((blood|plasma|serum) )*";

    public static Analyte HbA1c { get; } =
        new(
            "HbA1c",
            MgDlPerMmolL: null,
            LabelPattern: @"a1c\b",
            Codes: "4548-4 4549-2 17855-8 17856-6 59261-8 3004410"
        );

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
        new(
            "haemoglobin",
            MgDlPerMmolL: 1611,
            LabelPattern: @"^ha?emoglobin($|, (blood|calculated|whole)| \[(mass|moles)/volume\]| in blood)",
            Codes: "718-7 20509-6 30313-1 30350-3 59260-0 3000963"
        ),
        Ion("potassium", valence: 1, mgDlPerMmolL: 3.9098, "2823-3 6298-4 3023103 50971 50822 227442"),
        Ion("sodium", valence: 1, mgDlPerMmolL: 2.299, "2951-2 2947-0"),
        Ion("chloride", valence: 1, mgDlPerMmolL: 3.545, "2075-0 2069-3"),
        Ion("lithium", valence: 1, mgDlPerMmolL: 0.694, "14334-7 3719-2"),
        Ion("lactate", valence: 1, mgDlPerMmolL: 9.008, "2524-7 32693-4"),
        Ion("magnesium", valence: 2, mgDlPerMmolL: 2.4305, "19123-9 2601-3"),
        Ion("calcium", valence: 2, mgDlPerMmolL: 4.008, "17861-6 2000-8 49765-1 1994-3 1995-0") with
        {
            LabelPattern = $"{Specimen}((total|free|ioni[sz]ed) )?calcium{ThenQualifier}",
        },
        Ion("bicarbonate", valence: 1, mgDlPerMmolL: null, "1963-8 1959-6 1960-4 2028-9 20565-8"),
        Ion("anion gap", valence: 1, mgDlPerMmolL: null, "33037-3 10466-1 1863-0"),
    ];

    /// <summary>An ion's charge, which is the equivalents in a mole; null for any other substance.</summary>
    public int? Valence { get; private init; }

    /// <summary>What a reading measures, by its code or else its label; null if it is none of these.</summary>
    public static Analyte? Of(string code, string? label) =>
        Array.Find(All, analyte => analyte.HasCode(code)) ?? Array.Find(All, analyte => analyte.HasLabel(label));

    private static Analyte Ion(string name, int valence, double? mgDlPerMmolL, string codes) =>
        new(name, mgDlPerMmolL, Specimen + name + ThenQualifier, codes) { Valence = valence };

    private bool HasCode(string code) => Codes.Split(' ').Contains(code);

    private bool HasLabel(string? label) =>
        label is not null && Regex.IsMatch(label, LabelPattern, RegexOptions.IgnoreCase);
}
