using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>One table of Synthea's CSV export.</summary>
internal sealed class Synthea(ExtractTable table, ExtractWriter writer)
{
    public const int ReaderVersion = 2;
    public const string Expected =
        "Synthea is read from observations, medications, procedures, immunizations, conditions, encounters and "
        + "patients, with their headers.";

    private const string Snomed = "SNOMED";

    private static readonly Course Prescription = new(TreatmentKind.Drug, TreatmentStage.Ordered);
    private static readonly Course Vaccination = new(TreatmentKind.Drug, TreatmentStage.Given);
    private static readonly Course Procedure = new(TreatmentKind.Procedure, TreatmentStage.Given);

    private readonly int id = table.Header["id"];
    private readonly int patient = table.Header["patient"];
    private readonly int encounter = table.Header["encounter"];
    private readonly int system = table.Header["system"];
    private readonly int code = table.Header["code"];
    private readonly int description = table.Header["description"];

    /// <summary>Several share most of their columns, so each is told only from those that follow it.</summary>
    public static TableKind[] Tables { get; } =
    [
        Kind(IsObservations, synthea => synthea.ReadObservations()),
        Kind(IsEncounters, synthea => synthea.ReadEncounters(), TableRole.Supplement),
        Kind(IsMedications, synthea => synthea.ReadTreatments(Prescription, "RxNorm")),
        Kind(IsImmunizations, synthea => synthea.ReadTreatments(Vaccination, "CVX")),
        Kind(IsProcedures, synthea => synthea.ReadTreatments(Procedure, Snomed)),
        Kind(IsConditions, synthea => synthea.ReadConditions(), TableRole.Supplement),
        Kind(IsPatients, synthea => synthea.ReadPatients(), TableRole.Supplement),
    ];

    private static TableKind Kind(HeaderTest matches, Action<Synthea> read, TableRole role = TableRole.Main) =>
        new(matches, (table, writer) => read(new Synthea(table, writer)), role);

    private static bool IsCoded(Headings header) => header.HasAll("patient", "code") && header.HasAny("start", "date");

    private static bool HasCost(Headings header) => header.HasAny("base_cost", "cost");

    private static bool IsObservations(Headings header, string name) =>
        header.HasAll("date", "patient", "code", "value", "units");

    private static bool IsEncounters(Headings header, string name) =>
        header.HasAll("patient")
        && header.HasAny("start", "date")
        && (header.HasAny("encounterclass") || name == "encounters");

    private static bool IsMedications(Headings header, string name) =>
        IsCoded(header) && (name == "medications" || header.HasAny("dispenses"));

    // Older procedures have a date too, but also a reason.
    private static bool IsImmunizations(Headings header, string name)
    {
        bool looksSo = HasCost(header) && header.HasAny("date") && !header.HasAny("reasoncode");
        return IsCoded(header) && (name == "immunizations" || (looksSo && name != "procedures"));
    }

    private static bool IsProcedures(Headings header, string name) =>
        IsCoded(header) && (name == "procedures" || HasCost(header));

    // Before it had a column of systems, only its name told conditions from allergies.
    private static bool IsConditions(Headings header, string name)
    {
        bool isAnother = header.HasAny("id", "udi", "type", "reaction1", "reasoncode", "quantity");
        bool looksSo = header.HasAny("system") && !isAnother && !name.Contains("allerg", StringComparison.Ordinal);
        return IsCoded(header) && (name.Contains("condition", StringComparison.Ordinal) || looksSo);
    }

    private static bool IsPatients(Headings header, string name) =>
        header.HasAll("id", "birthdate") && header.HasAny("gender", "deathdate");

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
                writer.AddReading(RowOrigin(), time, RowCoding(Coding.Loinc, Coding.IsLoinc), quantity);
        });
    }

    private void ReadTreatments(Course kind, string usualSystem)
    {
        int start = table.TimeColumn("start", "date");
        int stop = table.TimeColumn("stop");

        // A medication has no stop for as long as it is taken.
        bool runsUntilStopped = kind == Prescription && stop != Headings.Absent;
        table.ForEachRow(() =>
        {
            Moment? end = table.Time(stop);
            Course course = kind with { End = end, IsOngoing = runsUntilStopped && table[stop] is null };
            if (table.Time(start) is not { } time)
                writer.Skip("treatments without a full date");
            else
                writer.AddTreatment(RowOrigin(), time, RowCoding(usualSystem, IsNumber), course);
        });
    }

    private void ReadConditions()
    {
        int start = table.TimeColumn("start", "date");
        table.ForEachRow(() =>
        {
            if (table.Date(start) is not { } time)
                writer.Skip("conditions without a full date");
            else
                writer.AddDiagnosis(RowOrigin(), time, RowCoding(Snomed, IsNumber));
        });
    }

    private void ReadEncounters()
    {
        int encounterClass = table.Header["encounterclass"];
        int start = table.TimeColumn("start", "date");
        int stop = table.TimeColumn("stop");
        table.ForEachRow(() =>
        {
            string? stay = table.Id(id);
            RecordOrigin origin = RowOrigin() with { Record = stay is null ? null : $"encounter/{stay}", Stay = stay };
            bool isAdmission = "inpatient".Equals(table[encounterClass], StringComparison.OrdinalIgnoreCase);
            StayKind kind = isAdmission ? StayKind.Admission : StayKind.Visit;
            if (table.Time(start) is not { } time)
                writer.Skip("encounters without a full date");
            else
                writer.AddStay(origin, new Stay(kind, time, table.Time(stop)));
        });
    }

    private void ReadPatients()
    {
        int gender = table.Header["gender"];
        int birth = table.TimeColumn("birthdate");
        int death = table.TimeColumn("deathdate");
        table.ForEachRow(() =>
        {
            string own = table.RequiredId(id);
            int? birthYear = BirthYears.OfDate(table, birth, writer);
            var person = new Person(birthYear, Person.ParseSex(table[gender]), table.Date(death))
            {
                IsDead = table.Year(death) is not null,
            };
            writer.AddPatient(new RecordOrigin(own, table.Line, $"patient/{own}"), person);
        });
    }

    // The column holds answers in words too, so those make no bad row.
    private Quantity? ValueIn(int column, string? unit) =>
        table.NumberIfAny(column) is { } number ? new Quantity(number, unit) : table.Censored(column, unit);

    private RecordOrigin RowOrigin() => new(table.RequiredId(patient), table.Line) { Stay = table.Id(encounter) };

    /// <summary>Where no column names the system, a code is of the table's usual one if it is shaped so.</summary>
    private Coding RowCoding(string usualSystem, Predicate<string> isShapedSo)
    {
        string own = table.RequiredId(code);
        return new Coding(own, table[description]) { System = table[system] ?? (isShapedSo(own) ? usualSystem : null) };
    }

    private static bool IsNumber(string text) => text.All(char.IsAsciiDigit);
}
