namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>MIMIC-IV: labevents, chartevents and prescriptions, with d_labitems and d_items.</summary>
internal static class Mimic
{
    public static FileKind[] Kinds { get; } =
    [
        new(HealthFormat.Mimic, (header, _) => header.Has("subject_id", "itemid", "charttime", "valuenum"), Events),
        new(HealthFormat.Mimic, (header, _) => header.Has("subject_id", "starttime", "drug"), Prescriptions),
        new(HealthFormat.Mimic, (header, _) => header.Has("itemid", "label") && !header.Has("subject_id"), Items)
        {
            IsDictionary = true,
        },
    ];

    private static void Items(ExtractTable table, ExtractWriter writer)
    {
        (int item, int label, int fluid, int loinc) = (
            table.Header["itemid"],
            table.Header["label"],
            table.Header["fluid"],
            table.Header["loinc_code"]
        );
        table.ForEachRow(() =>
            writer.Terms.Add(
                table.Required(item),
                table[loinc],
                table[fluid] is { } where ? $"{table[label]}, {where}" : table[label]
            )
        );
    }

    private static void Events(ExtractTable table, ExtractWriter writer)
    {
        Headings header = table.Header;
        (int id, int patient, int item) = (header["labevent_id"], header["subject_id"], header["itemid"]);
        (int written, int unit, int comments) = (header["value"], header["valueuom"], header["comments"]);
        (int charted, int value) = (table.Times("charttime"), table.Numbers("valuenum"));
        table.ForEachRow(() =>
        {
            if (
                (table.Quantity(value, written, table[unit]) ?? LimitIn(table[comments], table[unit]))
                is not { } quantity
            )
            {
                writer.Skip("events whose value is not a number");
            }
            else if (table.Time(charted) is { } time)
            {
                string code = table.Required(item);
                Term? term = writer.Terms[code];
                var origin = new Origin(
                    table.Required(patient),
                    table.Line,
                    table.Id(id) is { } number ? $"labevent/{number}/{code}" : null
                );
                writer.AddReading(
                    origin,
                    time,
                    new(term?.Code ?? code, term?.Label, term?.Code is null ? null : code),
                    quantity
                );
            }
            else
            {
                writer.Skip("events without a full date");
            }
        });
    }

    // A result beyond the assay's range is often only the first sentence of the comments: "<0.01.  ..." or ">182*."
    private static Quantity? LimitIn(string? comments, string? unit) =>
        comments is not null
        && Quantity.ParseCensored(comments.Split(". ", 2)[0].TrimEnd('.', '*'), unit) is { Value: not null } limit
            ? limit
            : null;

    private static void Prescriptions(ExtractTable table, ExtractWriter writer)
    {
        Headings header = table.Header;
        (int patient, int drug, int formulary, int ndc) = (
            header["subject_id"],
            header["drug"],
            header["formulary_drug_cd"],
            header["ndc"]
        );
        (int start, int stop) = (table.Times("starttime"), table.Times("stoptime"));
        table.ForEachRow(() =>
        {
            if (table.Time(start) is not { } time)
            {
                writer.Skip("prescriptions without a full date");
                return;
            }

            var coding = new Coding(
                table[formulary] ?? table.Required(drug),
                table[drug],
                table[ndc] is "0" ? null : table[ndc]
            );
            writer.AddTreatment(new(table.Required(patient), table.Line), time, coding, table.Time(stop));
        });
    }
}
