using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>MIMIC-IV's patients, admissions and icustays.</summary>
internal static class MimicPatients
{
    public static TableKind[] Tables { get; } =
    [
        new((header, _) => header.HasAll("subject_id", "hadm_id", "admittime"), ReadAdmissions, TableRole.Supplement),
        new(IsIcuStays, ReadIcuStays, TableRole.Supplement),
        new(IsPatients, ReadPatients, TableRole.Supplement),
    ];

    private static bool IsPatients(Headings header, string name) =>
        header.HasAll("subject_id") && header.HasAny("anchor_year", "dod");

    // The emergency department's edstays has these columns too.
    private static bool IsIcuStays(Headings header, string name) =>
        header.HasAll("subject_id", "stay_id", "intime") && !header.HasAny("disposition") && name != "edstays";

    private static void ReadPatients(ExtractTable table, ExtractWriter writer)
    {
        int patient = table.Header["subject_id"];
        int gender = table.Header["gender"];
        int age = table.NumberColumn("anchor_age");
        int year = table.NumberColumn("anchor_year");
        int death = table.TimeColumn("dod");
        table.ForEachRow(() =>
        {
            string id = table.RequiredId(patient);
            int? birthYear = BirthYears.Check(table.Number(year) - table.Number(age), writer);
            var person = new Person(birthYear, Person.ParseSex(table[gender]), table.Date(death));
            writer.AddPatient(new RecordOrigin(id, table.Line, $"subject/{id}"), person);
        });
    }

    private static void ReadAdmissions(ExtractTable table, ExtractWriter writer)
    {
        var rows = new MimicRows(table, writer.Terms);
        int id = table.Header["hadm_id"];
        int expired = table.Header["hospital_expire_flag"];
        int start = table.TimeColumn("admittime");
        int end = table.TimeColumn("dischtime");
        int death = table.TimeColumn("deathtime");
        table.ForEachRow(() =>
        {
            RecordOrigin origin = rows.Origin($"admission/{table.RequiredId(id)}");
            Moment? discharge = table.Time(end);
            Moment? deathTime = table.Time(death);
            if (table.Time(start) is { } time)
                writer.AddStay(origin, new Stay(StayKind.Admission, time, discharge));
            else
                writer.Skip("admissions without a full date");

            // An admission that ended in death gives the day of it, even where the time is missing.
            if (deathTime is not null)
            {
                writer.AddPatient(origin, new Person(Death: deathTime));
            }
            else if (table.Id(expired) is "1")
            {
                Moment? day = discharge is { } known ? new Moment(known.Local.Date) : null;
                writer.AddPatient(origin with { HasClock = false }, new Person(Death: day) { IsDead = true });
            }
        });
    }

    private static void ReadIcuStays(ExtractTable table, ExtractWriter writer)
    {
        var rows = new MimicRows(table, writer.Terms);
        int id = table.Header["stay_id"];
        int start = table.TimeColumn("intime");
        int end = table.TimeColumn("outtime");
        table.ForEachRow(() =>
        {
            string stay = table.RequiredId(id);
            RecordOrigin origin = rows.Origin($"icustay/{stay}");
            if (table.Time(start) is { } time)
                writer.AddStay(origin with { Stay = stay }, new Stay(StayKind.Icu, time, table.Time(end), origin.Stay));
            else
                writer.Skip("stays in intensive care without a full date");
        });
    }
}
