namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>A Dexcom Clarity export: rows about the wearer, devices and alerts, then the events.</summary>
internal static class Dexcom
{
    public static FileKind Kind { get; } =
        new(
            HealthFormat.Dexcom,
            (header, _) =>
                header.Has("event type") && header.Starting("timestamp") >= 0 && header.Starting("glucose value") >= 0,
            Read
        );

    private static void Read(ExtractTable table, ExtractWriter writer)
    {
        Headings header = table.Header;
        (int type, int subtype, int info) = (header["event type"], header["event subtype"], header["patient info"]);
        int stamp = table.Times(header.Starting("timestamp"));
        (int glucose, int insulin) = (
            table.Numbers(header.Starting("glucose value")),
            table.Numbers(header.Starting("insulin value"))
        );
        string? unit = Device.UnitOf(table, glucose);
        var identity = new SortedDictionary<string, string?>(StringComparer.Ordinal);
        string? birth = null;

        // A spreadsheet's sort may have put these rows anywhere.
        table.Preview(() =>
        {
            string? part = table[type]?.ToUpperInvariant();
            if (part is "FIRSTNAME" or "LASTNAME" or "PATIENTIDENTIFIER")
                identity[part] = table[info];
            else if (part is "DATEOFBIRTH")
                birth = table[info];
        });
        string? wearer = null;

        // Clarity leaves the last columns off rows that have no use for them.
        table.ForEachRow(Row, mayBeShort: () =>
            table[type] is { } kind && kind != "EGV" && table.Cells > (table[stamp] is null ? type : insulin + 1)
        );

        void Row()
        {
            string kind = Headings.Key(table[type] ?? "");
            bool onlyFlagged = table[glucose] is null && table.Censored(subtype, unit) is not null;
            var origin = new Origin(wearer ??= Device.Wearer(table.File, identity.Values, birth), table.Line);

            // An alert's limit sits in the glucose column too, but has no time.
            if (
                kind is not ("egv" or "calibration" or "alert")
                && table[stamp] is not null
                && table[glucose] is not null
            )
            {
                throw new BadRecordException("has a glucose value, but its event type is not EGV or Calibration");
            }

            if (kind is not ("egv" or "calibration" or "insulin"))
            {
                writer.Skip("rows about the wearer, devices, alerts, meals or activity");
            }
            else if (table.Time(stamp) is not { } time)
            {
                writer.Skip("events without a full date");
            }
            else if (kind == "insulin")
            {
                writer.AddTreatment(
                    origin,
                    time,
                    IsLong(table[subtype]) ? Device.LongInsulin : Device.RapidInsulin,
                    dose: table.Number(insulin)
                );
            }
            else if (Device.Glucose(table, onlyFlagged ? subtype : glucose, unit) is { } value)
            {
                writer.AddReading(origin, time, kind == "egv" ? Device.Sensor : Device.Meter, value);
            }
            else
            {
                writer.Skip("events whose value is not a number");
            }
        }
    }

    private static bool IsLong(string? subtype) =>
        subtype?.StartsWith("long", StringComparison.OrdinalIgnoreCase) == true;
}
