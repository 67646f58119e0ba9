namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>A LibreView export. Its record types are not numbered alike in every version, so the filled column decides.</summary>
internal static class Libre
{
    private static readonly string[] Stamp = ["device timestamp", "meter timestamp", "gerätezeitstempel"];
    private static readonly string[] Historic = ["historic glucose", "glukosewert-verlauf"];

    public static FileKind Kind { get; } =
        new(HealthFormat.Libre, (header, _) => header[Stamp] >= 0 && header.Starting(Historic) >= 0, Read);

    private static void Read(ExtractTable table, ExtractWriter writer)
    {
        Headings header = table.Header;
        int stamp = table.Times(Stamp);
        (int Column, string? Unit, Coding Coding) Glucose(Coding coding, params string[] names) =>
            (table.Numbers(header.Starting(names)), Device.UnitOf(table, header.Starting(names)), coding);
        (int Units, int Unmeasured, Coding Coding) Insulin(Coding coding, string name) =>
            (table.Numbers(header.Starting(name)), header.Starting($"non-numeric {name}"), coding);
        var readings = new[]
        {
            Glucose(Device.Sensor, Historic),
            Glucose(Device.Scan, "scan glucose", "glukose-scan"),
            Glucose(Device.Meter, "strip glucose"),
        };
        var insulins = new[]
        {
            Insulin(Device.RapidInsulin, "rapid-acting insulin"),
            Insulin(Device.LongInsulin, "long-acting insulin"),
        };
        string[] identity = Identity(table.Titles);
        string wearer = Device.Wearer(
            table.File,
            identity.Where((_, cell) => cell != 1),
            identity.ElementAtOrDefault(1)
        );

        table.ForEachRow(() =>
        {
            if (table.Time(stamp) is not { } time)
            {
                writer.Skip("events without a full date");
                return;
            }

            // All of a row is read before any is stored, so that a rejected row leaves no part of itself.
            var values = readings
                .Select(kind => (kind.Coding, Value: Device.Glucose(table, kind.Column, kind.Unit)))
                .Where(r => r.Value is not null)
                .ToArray();
            var doses = insulins
                .Where(kind => (table[kind.Units] ?? table[kind.Unmeasured]) is not null)
                .Select(kind => (kind.Coding, Dose: table.Number(kind.Units)))
                .ToArray();
            foreach ((Coding coding, Quantity? value) in values)
                writer.AddReading(new(wearer, table.Line), time, coding, value!.Value);
            foreach ((Coding coding, double? dose) in doses)
                writer.AddTreatment(new(wearer, table.Line), time, coding, dose: dose);
            if (values.Length + doses.Length == 0)
                writer.Skip("rows without glucose or insulin, such as notes and meals");
        });
    }

    // A clinic's export has the patient's name and birth date under the title, whose fifth cell is then the clinician.
    // Only in a personal export is that cell the wearer.
    private static string[] Identity(List<string[]> titles)
    {
        int title = titles.FindIndex(row => row.Length > 4 && Headings.Key(row[3]) is "generatedby" or "erstelltvon");
        if (title < 0)
            return [];
        if (title + 1 < titles.Count)
            return titles.Skip(title + 1).FirstOrDefault(row => Array.Exists(row, cell => cell != "")) ?? [];
        bool personal =
            Headings.Key(titles[title][0]) is "glucosedata" or "glukosewerte" or "glukosedaten"
            && titles[title].Skip(5).All(cell => cell == "");
        return personal ? [titles[title][4]] : [];
    }
}
