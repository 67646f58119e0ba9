namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>Synthea's CSV export.</summary>
internal static class Synthea
{
    public static FileKind[] Kinds { get; } =
    [
        new(HealthFormat.Synthea, (header, _) => header.Has("date", "patient", "code", "value", "units"), Observations),
        // Conditions and allergies have the same first columns, but no cost.
        new(
            HealthFormat.Synthea,
            (header, file) =>
                header.Has("patient", "code")
                && header["start", "date"] >= 0
                && (
                    header["dispenses", "base_cost", "cost"] >= 0
                    || file is "medications" or "procedures" or "immunizations"
                ),
            Treatments
        ),
    ];

    private static void Observations(ExtractTable table, ExtractWriter writer)
    {
        Headings header = table.Header;
        (int patient, int code, int label, int unit) = (
            header["patient"],
            header["code"],
            header["description"],
            header["units"]
        );
        (int date, int value) = (table.Times("date"), table.Numbers("value"));
        table.ForEachRow(() =>
        {
            if (
                (table.NumberIfAny(value) is { } number ? new(number, table[unit]) : table.Censored(value, table[unit]))
                is not { } quantity
            )
            {
                writer.Skip("observations whose value is not a number");
            }
            else if (table.Time(date) is not { } time)
            {
                writer.Skip("observations without a full date");
            }
            else
            {
                writer.AddReading(
                    new(table.Required(patient), table.Line),
                    time,
                    new(table.Required(code), table[label]),
                    quantity
                );
            }
        });
    }

    private static void Treatments(ExtractTable table, ExtractWriter writer)
    {
        (int patient, int code, int label) = (
            table.Header["patient"],
            table.Header["code"],
            table.Header["description"]
        );
        (int start, int stop) = (table.Times("start", "date"), table.Times("stop"));
        table.ForEachRow(() =>
        {
            if (table.Time(start) is { } time)
            {
                writer.AddTreatment(
                    new(table.Required(patient), table.Line),
                    time,
                    new(table.Required(code), table[label]),
                    table.Time(stop)
                );
            }
            else
            {
                writer.Skip("treatments without a full date");
            }
        });
    }
}
