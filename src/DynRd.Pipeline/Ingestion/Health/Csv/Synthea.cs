using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>One table of Synthea's CSV export.</summary>
internal sealed class Synthea(ExtractTable table, ExtractWriter writer)
{
    public const int ReaderVersion = 1;
    public const string Expected =
        "Synthea is read from observations, medications, procedures and immunizations, with their headers.";

    private readonly int patient = table.Header["patient"];
    private readonly int code = table.Header["code"];
    private readonly int description = table.Header["description"];

    public static TableKind[] Tables { get; } =
    [
        new(IsObservations, (table, writer) => new Synthea(table, writer).ReadObservations()),
        new(IsTreatments, (table, writer) => new Synthea(table, writer).ReadTreatments()),
    ];

    private static bool IsObservations(Headings header, string fileName) =>
        header.HasAll("date", "patient", "code", "value", "units");

    // Conditions and allergies have the same first columns, but no cost.
    private static bool IsTreatments(Headings header, string fileName)
    {
        bool hasCost = header.HasAny("dispenses", "base_cost", "cost");
        bool isNamedSo = fileName is "medications" or "procedures" or "immunizations";
        return header.HasAll("patient", "code") && header.HasAny("start", "date") && (hasCost || isNamedSo);
    }

    private void ReadObservations()
    {
        int units = table.Header["units"];
        int date = table.TimeColumn("date");
        int value = table.NumberColumn("value");
        table.ForEachRow(() =>
        {
            if (ValueIn(value, table[units]) is not { } quantity)
                writer.Skip("observations whose value is not a number");
            else if (table.Time(date) is not { } time)
                writer.Skip("observations without a full date");
            else
                writer.AddReading(RowOrigin(), time, RowCoding(), quantity);
        });
    }

    private void ReadTreatments()
    {
        int start = table.TimeColumn("start", "date");
        int stop = table.TimeColumn("stop");
        table.ForEachRow(() =>
        {
            var course = new Course(TreatmentKind.Drug) { End = table.Time(stop) };
            if (table.Time(start) is not { } time)
                writer.Skip("treatments without a full date");
            else
                writer.AddTreatment(RowOrigin(), time, RowCoding(), course);
        });
    }

    // The column holds answers in words too, so those make no bad row.
    private Quantity? ValueIn(int column, string? unit) =>
        table.NumberIfAny(column) is { } number ? new Quantity(number, unit) : table.Censored(column, unit);

    private RecordOrigin RowOrigin() => new(table.RequiredId(patient), table.Line);

    private Coding RowCoding() => new(table.RequiredId(code), table[description]);
}
