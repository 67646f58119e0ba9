using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>MIMIC-IV's billed diagnoses and procedures, and the dictionaries of their titles.</summary>
/// <param name="table">One of those four tables.</param>
/// <param name="areProcedures">The two kinds use the same codes for other things.</param>
internal sealed class MimicIcd(ExtractTable table, bool areProcedures)
{
    private readonly int code = table.Header["icd_code"];
    private readonly int version = table.Header["icd_version"];

    public static TableKind[] Tables { get; } =
    [
        new((header, _) => IsBilled(header) && header.HasAll("chartdate"), ReadProcedures, TableRole.Supplement),
        new((header, name) => IsBilled(header) && !NamesProcedures(name), ReadDiagnoses, TableRole.Supplement),
        Titles(areProcedures: false),
        Titles(areProcedures: true),
    ];

    private static bool IsBilled(Headings header) => header.HasAll("subject_id", "hadm_id", "icd_code");

    private static bool NamesProcedures(string name) => name.Contains("procedure", StringComparison.Ordinal);

    // The two dictionaries have the same header.
    private static TableKind Titles(bool areProcedures)
    {
        bool Matches(Headings header, string name) =>
            header.HasAll("icd_code", "long_title")
            && !header.HasAny("subject_id")
            && NamesProcedures(name) == areProcedures;

        void Read(ExtractTable table, ExtractWriter writer)
        {
            var icd = new MimicIcd(table, areProcedures);
            int title = table.Header["long_title"];
            table.ForEachRow(() =>
            {
                if (icd.Code() is { } coding)
                    writer.Terms.Add(KeyOf(coding), new VocabularyEntry { Label = table[title] });
            });
        }

        return new TableKind(Matches, Read, TableRole.Terms);
    }

    private static string KeyOf(Coding coding) => $"{coding.System}|{coding.Code}";

    private static void ReadDiagnoses(ExtractTable table, ExtractWriter writer)
    {
        var rows = new MimicRows(table, writer.Terms);
        var icd = new MimicIcd(table, areProcedures: false);
        table.ForEachRow(() =>
        {
            if (icd.CodeWithTitle(writer.Terms) is { } coding)
                writer.AddDischargeDiagnosis(rows.Origin(), coding);
            else
                writer.Skip("diagnoses without a code");
        });
    }

    private static void ReadProcedures(ExtractTable table, ExtractWriter writer)
    {
        var rows = new MimicRows(table, writer.Terms);
        var icd = new MimicIcd(table, areProcedures: true);
        var course = new Course(TreatmentKind.Procedure, TreatmentStage.Given);
        int date = table.TimeColumn("chartdate");
        table.ForEachRow(() =>
        {
            if (icd.CodeWithTitle(writer.Terms) is not { } coding)
                writer.Skip("procedures without a code");
            else if (table.Date(date) is not { } day)
                writer.Skip("procedures without a full date");
            else
                writer.AddTreatment(rows.Origin() with { HasClock = false }, day, coding, course);
        });
    }

    private Coding? CodeWithTitle(Terms terms) =>
        Code() is { } coding ? coding with { Label = terms.Find(KeyOf(coding))?.Label } : null;

    private Coding? Code()
    {
        string? system = table.Id(version) switch
        {
            "9" => areProcedures ? "ICD9Proc" : "ICD9CM",
            "10" => areProcedures ? "ICD10PCS" : "ICD10CM",
            _ => null,
        };
        return table[code] is { } written ? new Coding(written) { System = system } : null;
    }
}
