using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>A column of insulin in a LibreView export.</summary>
/// <param name="Column">Its place.</param>
/// <param name="Coding">The kind of insulin.</param>
/// <param name="Part">What its cells say of a dose.</param>
internal sealed record InsulinColumn(int Column, Coding Coding, DosePart Part);

/// <summary>What a column says of a dose of insulin.</summary>
internal enum DosePart
{
    /// <summary>Its units.</summary>
    Whole,

    /// <summary>The calculator's units for a meal or a correction, or the user's change to them.</summary>
    Share,

    /// <summary>Only that there was one.</summary>
    Mark,
}

/// <summary>Where a LibreView export has what. A column that it lacks is <see cref="Headings.Absent"/>.</summary>
internal sealed record LibreColumns(int Timestamp, int Historic, int Scan, int Strip, InsulinColumn[] Insulin)
{
    private const int WholeWidth = 19;
    private const int KetoneColumn = 15;

    // In English, German, French and Spanish.
    private static readonly string[] TimestampNames =
    [
        "device timestamp",
        "meter timestamp",
        "gerätezeitstempel",
        "horodatage de l'appareil",
        "sello de tiempo del dispositivo",
    ];
    private static readonly string[] HistoricNames =
    [
        "historic glucose",
        "glukosewert-verlauf",
        "historique de la glycémie",
        "historial de glucosa",
    ];
    private static readonly string[] ScanWords = ["scan", "numérisation", "escane"];
    private static readonly string[] StripWords = ["strip", "teststreifen", "bandelette", "tira"];
    private static readonly string[] MarkWords = ["numeri", "numéri"];
    private static readonly string[] RapidWords = ["rapid", "schnell", "rápida"];
    private static readonly string[] LongWords = ["long", "depot", "langwirk", "lent"];
    private static readonly string[] MealWords = ["meal", "mahlzeit", "repas", "comida"];
    private static readonly string[] ChangeWords = ["correc", "korrektur", "change", "änderung", "modifi", "cambio"];

    /// <summary>A whole export has its columns in this order, whatever its language.</summary>
    private static readonly LibreColumns Whole = new(
        Timestamp: 2,
        Historic: 4,
        Scan: 5,
        Strip: 14,
        Insulin:
        [
            new(Column: 6, Device.RapidInsulin, DosePart.Mark),
            new(Column: 7, Device.RapidInsulin, DosePart.Whole),
            new(Column: 11, Device.LongInsulin, DosePart.Mark),
            new(Column: 12, Device.LongInsulin, DosePart.Whole),
            new(Column: 16, Device.RapidInsulin, DosePart.Share),
            new(Column: 17, Device.RapidInsulin, DosePart.Share),
            new(Column: 18, Device.RapidInsulin, DosePart.Share),
        ]
    );

    /// <summary>By their places in a whole export, else by their names; null if this is no such export.</summary>
    public static LibreColumns? Find(Headings header)
    {
        if (IsWhole(header))
            return Whole;
        int timestamp = header[TimestampNames];
        int historic = header.Starting(HistoricNames);
        if (timestamp == Headings.Absent || historic == Headings.Absent)
            return null;

        int[] all = [.. Enumerable.Range(0, header.Count)];
        int Glucose(string[] words) =>
            all.FirstOrDefault(
                column => header.Mentions(column, words) && header.Mentions(column, "gluc", "gluk", "glyc"),
                Headings.Absent
            );
        IEnumerable<int> insulin = all.Where(column => header.Mentions(column, "insulin"));
        return new LibreColumns(
            timestamp,
            historic,
            Glucose(ScanWords),
            Glucose(StripWords),
            [.. insulin.Select(column => InsulinIn(header, column))]
        );
    }

    private static bool IsWhole(Headings header)
    {
        int[] measured = [Whole.Historic, Whole.Scan, Whole.Strip, KetoneColumn];
        bool HasUnit(int column) => header.Mentions(column, "mg/dL", "mmol/L");
        return header.Count == WholeWidth && Enumerable.Range(0, WholeWidth).Where(HasUnit).SequenceEqual(measured);
    }

    private static InsulinColumn InsulinIn(Headings header, int column)
    {
        if (header.Mentions(column, [.. MealWords, .. ChangeWords]))
            return new InsulinColumn(column, Device.RapidInsulin, DosePart.Share);

        DosePart part = header.Mentions(column, MarkWords) ? DosePart.Mark : DosePart.Whole;
        if (header.Mentions(column, RapidWords))
            return new InsulinColumn(column, Device.RapidInsulin, part);
        return new InsulinColumn(
            column,
            header.Mentions(column, LongWords) ? Device.LongInsulin : Device.Insulin,
            part
        );
    }
}
