using System.Globalization;
using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>A Patient, of which only the year of birth, the sex, the death and the links are kept.</summary>
internal static class FhirPerson
{
    public static void Read(JsonElement patient, RecordOrigin origin, ExtractWriter writer)
    {
        // A death in a known year or month fixes no period, and counts as one on an unknown date.
        JsonElement death = patient.Get("deceasedDateTime"u8);
        var person = new Person(BirthYear(patient), Person.ParseSex(patient.Get("gender"u8).Text()), death.Time())
        {
            IsDead = death.Text() is not null || patient.Get("deceasedBoolean"u8).IsTrue(),
        };
        (string Other, string Type)[] links = [.. Links(patient)];

        writer.AddPatient(origin, person);
        foreach ((string other, string type) in links)
        {
            writer.Database.Execute(
                """
                INSERT INTO dynrd_patient_links (patient, other, type, source, position)
                VALUES (@Patient, @other, @type, @Source, @Position)
                """,
                new
                {
                    origin.Patient,
                    other,
                    type,
                    writer.Source,
                    origin.Position,
                }
            );
        }
    }

    private static int? BirthYear(JsonElement patient)
    {
        JsonElement birth = patient.Get("birthDate"u8);
        if (birth.Time() is { } date)
            return date.Local.Year;
        if (birth.Text() is not { } yearOrMonth)
            return null;
        return int.TryParse(yearOrMonth[.."yyyy".Length], NumberStyles.None, CultureInfo.InvariantCulture, out int year)
            ? year
            : throw new BadRecordException("has a birthDate that is not in FHIR's form, such as 1970 or 1970-03-31");
    }

    // A link may also lead to a RelatedPerson, who has no records.
    private static IEnumerable<(string Other, string Type)> Links(JsonElement patient)
    {
        foreach (JsonElement link in patient.Get("link"u8).Items())
        {
            string? url = link.Get("other"u8).Get("reference"u8).Text();
            if (url is not null && FhirReference.Parse(url).IdIf("Patient") is { } other)
                yield return (other, link.Get("type"u8).Code() ?? "");
        }
    }
}
