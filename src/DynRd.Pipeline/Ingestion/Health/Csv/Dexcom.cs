using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>A Dexcom Clarity export: rows about the wearer, devices and alerts, then the events.</summary>
internal sealed class Dexcom
{
    public const int ReaderVersion = 2;
    public const string Expected = "A Clarity export has the columns Timestamp, Event Type and Glucose Value.";

    private readonly ExtractTable table;
    private readonly ExtractWriter writer;
    private readonly int type;
    private readonly int subtype;
    private readonly int patientInfo;
    private readonly int timestamp;
    private readonly int glucose;
    private readonly int insulin;
    private readonly string? unit;
    private readonly SortedDictionary<string, string?> names = new(StringComparer.Ordinal);
    private string? birthDate;
    private string? patient;

    private Dexcom(ExtractTable table, ExtractWriter writer)
    {
        this.table = table;
        this.writer = writer;
        Headings header = table.Header;
        type = header["event type"];
        subtype = header["event subtype"];
        patientInfo = header["patient info"];
        timestamp = table.TimeColumn(header.Starting("timestamp"));
        glucose = table.NumberColumn(header.Starting("glucose value"));
        insulin = table.NumberColumn(header.Starting("insulin value"));
        unit = Device.UnitOf(table, glucose);
    }

    public static TableKind[] Tables { get; } = [new(IsExport, (table, writer) => new Dexcom(table, writer).Read())];

    private static bool IsExport(Headings header, string name) =>
        header.HasAll("event type") && header.HasStarting("timestamp") && header.HasStarting("glucose value");

    private void Read()
    {
        // A spreadsheet's sort may have put the rows about the wearer anywhere.
        table.Preview = NoteIdentity;
        table.MayBeShort = HasEveryCellItUses;
        table.ForEachRow(ReadRow);
    }

    private void NoteIdentity()
    {
        string? part = table[type]?.ToUpperInvariant();
        if (part is "FIRSTNAME" or "LASTNAME" or "PATIENTIDENTIFIER")
            names[part] = table[patientInfo];
        else if (part is "DATEOFBIRTH")
            birthDate = table[patientInfo];
    }

    // Clarity leaves the last columns off rows that have no use for them, though never off a sensor value (EGV).
    private bool HasEveryCellItUses()
    {
        if (table[type] is null or "EGV")
            return false;
        int lastNeeded = table[timestamp] is null ? type : insulin + 1;
        return table.CellsInRow > lastNeeded;
    }

    private void ReadRow()
    {
        patient ??= Device.PatientOf(table.File, names.Values, birthDate);
        string eventType = Headings.Key(table[type] ?? "");
        bool isGlucose = eventType is "egv" or "calibration";

        // An alert's limit sits in the glucose column too.
        if (!isGlucose && eventType != "alert" && table[timestamp] is not null && table[glucose] is not null)
            throw new BadRecordException("has a glucose value, but its event type is not EGV or Calibration");

        var origin = new RecordOrigin(patient, table.Line) { HasClock = true };
        if (!isGlucose && eventType != "insulin")
            writer.Skip("rows about the wearer, devices, alerts, meals or activity");
        else if (table.Time(timestamp) is not { } time)
            writer.Skip("events without a full date");
        else if (!isGlucose)
            writer.AddTreatment(origin, time, InsulinCoding(), Device.Injection(table.Number(insulin)));
        else if (GlucoseValue() is { } value)
            writer.AddReading(origin, time, eventType == "egv" ? Device.Sensor : Device.Meter, value);
        else
            writer.Skip("events whose value is not a number");
    }

    private Coding InsulinCoding()
    {
        bool isLong = table[subtype]?.StartsWith("long", StringComparison.OrdinalIgnoreCase) == true;
        return isLong ? Device.LongInsulin : Device.RapidInsulin;
    }

    // Some exports put Low and High in the subtype, and leave the value empty.
    private Quantity? GlucoseValue()
    {
        bool isOnlyFlagged = table[glucose] is null && table.Censored(subtype, unit) is not null;
        return Device.Glucose(table, isOnlyFlagged ? subtype : glucose, unit);
    }
}
