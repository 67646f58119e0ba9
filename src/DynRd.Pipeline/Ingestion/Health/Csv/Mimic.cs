using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>MIMIC-IV: labevents, chartevents and prescriptions, with d_labitems and d_items.</summary>
internal static class Mimic
{
    public const int ReaderVersion = 1;
    public const string Expected =
        "MIMIC-IV is read from labevents, chartevents and prescriptions, with their headers.";

    private const string NoDrugCode = "0";

    public static TableKind[] Tables { get; } =
    [
        new((header, _) => header.HasAll("subject_id", "itemid", "charttime", "valuenum"), ReadEvents),
        new((header, _) => header.HasAll("subject_id", "starttime", "drug"), ReadPrescriptions),
        new(IsItems, ReadItems) { IsDictionary = true },
    ];

    private static bool IsItems(Headings header, string fileName) =>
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
            writer.Terms.Add(table.RequiredId(item), table[loinc], name);
        });
    }

    private static void ReadEvents(ExtractTable table, ExtractWriter writer)
    {
        int id = table.Header["labevent_id"];
        int patient = table.Header["subject_id"];
        int item = table.Header["itemid"];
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
                string itemId = table.RequiredId(item);
                string subject = table.RequiredId(patient);
                string? record = table.Id(id) is { } number ? $"labevent/{number}/{itemId}" : null;
                var origin = new RecordOrigin(subject, table.Line, record);
                writer.AddReading(origin, time, CodingOf(itemId, writer.Terms.Find(itemId)), quantity);
            }
        });
    }

    private static Coding CodingOf(string itemId, VocabularyEntry? term) =>
        term?.Code is { } loinc ? new Coding(loinc, term.Label, OtherCodes: itemId) : new Coding(itemId, term?.Label);

    // A result beyond the assay's range is often only the first sentence of the comments: "<0.01.  ..." or ">182*."
    private static Quantity? LimitIn(string? comments, string? unit)
    {
        if (comments is null)
            return null;
        string firstSentence = comments.Split(". ", count: 2)[0].TrimEnd('.', '*');
        return Quantity.ParseCensored(firstSentence, unit) is { Value: not null } limit ? limit : null;
    }

    private static void ReadPrescriptions(ExtractTable table, ExtractWriter writer)
    {
        int patient = table.Header["subject_id"];
        int drug = table.Header["drug"];
        int formulary = table.Header["formulary_drug_cd"];
        int ndc = table.Header["ndc"];
        int start = table.TimeColumn("starttime");
        int stop = table.TimeColumn("stoptime");
        table.ForEachRow(() =>
        {
            if (table.Time(start) is not { } time)
            {
                writer.Skip("prescriptions without a full date");
                return;
            }

            string? nationalCode = table[ndc] is NoDrugCode ? null : table[ndc];
            var coding = new Coding(table[formulary] ?? table.RequiredId(drug), table[drug], nationalCode);
            var origin = new RecordOrigin(table.RequiredId(patient), table.Line);
            writer.AddTreatment(origin, time, coding, new Course(TreatmentKind.Drug) { End = table.Time(stop) });
        });
    }
}
