using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>OMOP's PERSON, DEATH, OBSERVATION_PERIOD and VISIT_OCCURRENCE.</summary>
internal static class OmopPatients
{
    private static readonly Dictionary<string, Sex?> Sexes = new()
    {
        ["8532"] = Sex.Female,
        ["8507"] = Sex.Male,
        ["8521"] = Sex.Other,
    };

    /// <summary>The usual concepts of a visit that is an admission.</summary>
    private static readonly HashSet<string> InpatientVisits =
    [
        "9201", // Inpatient Visit
        "262", // Emergency Room and Inpatient Visit
        "8717", // Inpatient Hospital
        "8971", // Inpatient Psychiatric Facility
        "8920", // Comprehensive Inpatient Rehabilitation Facility
        "32037", // Intensive Care
        "581379", // Inpatient Critical Care Facility
        "38004279", // General Acute Care Hospital
    ];

    /// <summary>Those of a visit that is none, however long it lasts.</summary>
    private static readonly HashSet<string?> OtherVisits =
    [
        "9202", // Outpatient Visit
        "9203", // Emergency Room Visit
    ];

    public static TableKind[] Tables { get; } =
    [
        Supplement(ReadPersons, "year_of_birth", "gender_concept_id", "birth_datetime"),
        Supplement(ReadDeaths, "death_date", "death_datetime"),
        Supplement(ReadEnrolment, "observation_period_start_date"),
        Supplement(ReadVisits, "visit_start_date", "visit_start_datetime"),
    ];

    private static TableKind Supplement(Action<ExtractTable, ExtractWriter> read, params string[] telling) =>
        new((header, _) => header.HasAll("person_id") && header.HasAny(telling), read, TableRole.Supplement);

    private static void ReadPersons(ExtractTable table, ExtractWriter writer)
    {
        int person = table.Header["person_id"];
        int gender = table.Header["gender_concept_id"];
        int genderWritten = table.Header["gender_source_value"];
        int year = table.NumberColumn("year_of_birth");
        int birth = year == Headings.Absent ? table.TimeColumn("birth_datetime") : Headings.Absent;

        // Some sites join DEATH to PERSON, as version 6 of the model did.
        var death = new OmopTime(table, writer, "death");
        table.ForEachRow(() =>
        {
            string id = table.RequiredId(person);
            Sex? sex = Sexes.GetValueOrDefault(table.Id(gender) ?? "") ?? Person.ParseSex(table[genderWritten]);
            int? birthYear = BirthYears.Check(table.Number(year), writer) ?? BirthYears.OfDate(table, birth, writer);
            writer.AddPatient(
                new RecordOrigin(id, table.Line, $"person/{id}"),
                new Person(birthYear, sex, death.Start())
            );
        });
    }

    private static void ReadDeaths(ExtractTable table, ExtractWriter writer)
    {
        int person = table.Header["person_id"];
        var death = new OmopTime(table, writer, "death");
        table.ForEachRow(() =>
        {
            var origin = new RecordOrigin(table.RequiredId(person), table.Line);
            writer.AddPatient(origin, new Person(Death: death.Start()) { IsDead = true });
        });
    }

    private static void ReadEnrolment(ExtractTable table, ExtractWriter writer)
    {
        int person = table.Header["person_id"];
        var start = new OmopTime(table, writer, "observation_period_start");
        var end = new OmopTime(table, writer, "observation_period_end");
        table.ForEachRow(() =>
        {
            var origin = new RecordOrigin(table.RequiredId(person), table.Line);
            if (start.Start() is { } time)
                writer.AddStay(origin, new Stay(StayKind.Enrolment, time, end.End()));
            else
                writer.Skip("observation periods without a full date");
        });
    }

    private static void ReadVisits(ExtractTable table, ExtractWriter writer)
    {
        int id = table.Header["visit_occurrence_id"];
        int person = table.Header["person_id"];
        int concept = table.Header["visit_concept_id"];
        int written = table.Header["visit_source_value"];
        var start = new OmopTime(table, writer, "visit_start");
        var end = new OmopTime(table, writer, "visit_end");
        var conceptsSeen = new HashSet<string>();
        table.ForEachRow(() =>
        {
            if (start.Start() is not { } time)
            {
                writer.Skip("visits without a full date");
                return;
            }

            string? visit = table.NonZeroId(id);
            var origin = new RecordOrigin(table.RequiredId(person), table.Line, RecordOf(visit, time)) { Stay = visit };
            string? conceptId = table.NonZeroId(concept);
            StayKind kind = IsAdmission(conceptId, table[written], writer.Terms) ? StayKind.Admission : StayKind.Visit;
            var stay = new Stay(kind, time, end.End()) { Concept = conceptId };
            writer.AddStay(origin, stay);
            if (kind == StayKind.Admission || OtherVisits.Contains(conceptId))
                return;

            if (conceptId is not null && conceptsSeen.Add(conceptId))
                writer.Ancestors.Use(conceptId, writer.Source);
            bool isOvernight = stay.End?.Local.Date > time.Local.Date;
            if (isOvernight && (conceptId is null || !writer.Ancestors.HasHierarchy))
                writer.Count(RecordNotes.OvernightVisit);
        });
    }

    private static string? RecordOf(string? visit, Moment start) =>
        visit is null ? null : FormattableString.Invariant($"visit/{visit}/{start.Local:yyyyMMdd}");

    /// <summary>A rarer concept is told by its name, and an unmapped visit by the source's word for it.</summary>
    private static bool IsAdmission(string? concept, string? written, Terms terms)
    {
        if (concept is not null && InpatientVisits.Contains(concept))
            return true;
        string name = (concept is null ? written : terms.Find(concept)?.Label) ?? "";
        return name is "IP" || name.StartsWith("inpatient", StringComparison.OrdinalIgnoreCase);
    }
}
