using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>MIMIC-IV's modules hosp and icu.</summary>
internal static class Mimic
{
    public const int ReaderVersion = 2;
    public const string Expected =
        "MIMIC-IV is read from labevents, chartevents, prescriptions, emar, inputevents, procedureevents, "
        + "diagnoses_icd, procedures_icd, patients, admissions and icustays, with their headers.";

    public static string[] DictionaryNames { get; } = ["d_labitems", "d_items", "d_icd_diagnoses", "d_icd_procedures"];

    public static TableKind[] Tables { get; } =
    [
        new((header, _) => header.HasAll("subject_id", "itemid", "charttime", "valuenum"), ReadEvents),
        .. MimicTreatments.Tables,
        MimicEmar.Table,
        .. MimicIcd.Tables,
        .. MimicPatients.Tables,
        new(IsItems, ReadItems, TableRole.Terms),
    ];

    private static bool IsItems(Headings header, string name) =>
        header.HasAll("itemid", "label") && !header.HasAny("subject_id");

    private static void ReadItems(ExtractTable table, ExtractWriter writer)
    {
        int item = table.Header["itemid"];
        int label = table.Header["label"];
        int fluid = table.Header["fluid"];
        int loinc = table.Header["loinc_code"];
        table.ForEachRow(() =>
        {
            string? name = table[fluid] is { } specimen ? $"{table[label]}, {specimen}" : table[label];
            writer.Terms.Add(table.RequiredId(item), new VocabularyEntry { Code = table[loinc], Label = name });
        });
    }

    private static void ReadEvents(ExtractTable table, ExtractWriter writer)
    {
        var rows = new MimicRows(table, writer.Terms);
        int id = table.Header["labevent_id"];
        int written = table.Header["value"];
        int unit = table.Header["valueuom"];
        int comments = table.Header["comments"];
        int charted = table.TimeColumn("charttime");
        int value = table.NumberColumn("valuenum");
        table.ForEachRow(() =>
        {
            Quantity? result = table.Measurement(value, written, table[unit]) ?? LimitIn(table[comments], table[unit]);
            if (result is not { } quantity)
            {
                writer.Skip("events whose value is not a number");
            }
            else if (table.Time(charted) is not { } time)
            {
                writer.Skip("events without a full date");
            }
            else
            {
                string item = rows.Item();
                string? record = table.Id(id) is { } number ? $"labevent/{number}/{item}" : null;
                writer.AddReading(rows.Origin(record), time, rows.CodingOf(item), quantity);
            }
        });
    }

    // A result beyond the assay's range is often only the first sentence of the comments: "<0.01.  ..." or ">182*."
    private static Quantity? LimitIn(string? comments, string? unit)
    {
        if (comments is null)
            return null;
        string firstSentence = comments.Split(". ", count: 2)[0].TrimEnd('.', '*');
        return Quantity.ParseCensored(firstSentence, unit) is { Value: not null } limit ? limit : null;
    }
}
