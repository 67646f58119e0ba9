using System.Text.RegularExpressions;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>Tables of the OMOP Common Data Model, 5.3 and 5.4.</summary>
internal static partial class Omop
{
    public static FileKind[] Kinds { get; } =
    [
        new(
            HealthFormat.Omop,
            (header, _) => header.Has("person_id", "measurement_concept_id"),
            (t, w) => Readings(t, w, "measurement")
        ),
        new(
            HealthFormat.Omop,
            (header, _) => header.Has("person_id", "observation_concept_id"),
            (t, w) => Readings(t, w, "observation")
        ),
        new(
            HealthFormat.Omop,
            (header, _) => header.Has("person_id", "drug_concept_id") && header.Starting("drug_exposure") >= 0,
            (t, w) => Treatments(t, w, "drug", "drug_exposure_id", "drug_exposure_start", "drug_exposure_end")
        ),
        new(
            HealthFormat.Omop,
            (header, _) => header.Has("person_id", "procedure_concept_id"),
            (t, w) => Treatments(t, w, "procedure", "procedure_occurrence_id", "procedure", "procedure_end")
        ),
        new(HealthFormat.Omop, (header, _) => header.Has("concept_id", "vocabulary_id", "concept_code"), Concepts)
        {
            IsDictionary = true,
        },
    ];

    private static void Concepts(ExtractTable table, ExtractWriter writer)
    {
        Headings header = table.Header;
        (int id, int name, int vocabulary, int code) = (
            header["concept_id"],
            header["concept_name"],
            header["vocabulary_id"],
            header["concept_code"]
        );

        // A file with Athena's header is read without quoting, though another program may have added some.
        table.ForEachRow(() =>
            writer.Terms.Add(
                table.Required(id).Trim('"'),
                table[vocabulary]?.Trim('"').ToUpperInvariant() is "LOINC" or "RXNORM" or "UCUM"
                    ? table[code]?.Trim('"')
                    : null,
                table[name]
            )
        );
    }

    private static void Readings(ExtractTable table, ExtractWriter writer, string domain)
    {
        Headings header = table.Header;
        var events = new Events(table, writer, domain, $"{domain}_id", domain);
        (int written, int sign) = (header["value_source_value", "value_as_string"], header["operator_concept_id"]);
        (int unitConcept, int unitWritten, int value) = (
            header["unit_concept_id"],
            header["unit_source_value"],
            table.Numbers("value_as_number")
        );
        if (value < 0)
            throw table.Lacks("value_as_number");
        table.ForEachRow(() =>
        {
            string? concept = Concept(table.Id(unitConcept));
            string? unit = writer.Terms[concept]?.Code
                ?? CommonUnit(concept)
                ?? table[unitWritten]
                ?? (concept is null ? null : $"concept {concept}");
            Quantity? quantity = table.Quantity(value, written, unit);
            if (quantity is not { } found)
            {
                writer.Skip($"{domain}s whose value is not a number");
            }
            else if (events.Read() is var (origin, time, coding))
            {
                writer.AddReading(
                    origin,
                    time,
                    coding,
                    found with
                    {
                        Censored = Operator(Concept(table.Id(sign))) ?? found.Censored,
                    }
                );
            }
        });
    }

    private static void Treatments(
        ExtractTable table,
        ExtractWriter writer,
        string domain,
        string id,
        string start,
        string end
    )
    {
        var events = new Events(table, writer, domain, id, start);
        int last = table.Times($"{end}_date", $"{end}_datetime");
        table.ForEachRow(() =>
        {
            Moment? until = table.Time(last);
            if (events.Read() is var (origin, time, coding))
                writer.AddTreatment(origin, time, coding, until);
        });
    }

    // Concept 0 means "no match".
    private static string? Concept(string? id) => id is "0" ? null : id;

    private static string? Operator(string? concept) =>
        concept switch
        {
            "4171756" => "<",
            "4171754" => "<=",
            "4172704" => ">",
            "4171755" => ">=",
            _ => null,
        };

    // For extracts that come without their vocabulary.
    private static string? CommonUnit(string? concept) =>
        concept switch
        {
            "8840" => "mg/dL",
            "8753" => "mmol/L",
            "8749" => "umol/L",
            "8636" => "g/L",
            "8554" => "%",
            "9579" => "mmol/mol",
            "8876" => "mm[Hg]",
            _ => null,
        };

    [GeneratedRegex("^[0-9]{1,7}-[0-9]$")]
    private static partial Regex Loinc();

    /// <summary>The columns that all the clinical tables share.</summary>
    private sealed class Events
    {
        private readonly ExtractTable table;
        private readonly ExtractWriter writer;
        private readonly string domain;
        private readonly int id,
            person,
            concept,
            sourceConcept,
            sourceValue,
            date,
            clock;

        public Events(ExtractTable table, ExtractWriter writer, string domain, string idColumn, string timeColumn)
        {
            Headings header = table.Header;
            (this.table, this.writer, this.domain) = (table, writer, domain);
            (id, person, concept) = (header[idColumn], header["person_id"], header[$"{domain}_concept_id"]);
            (sourceConcept, sourceValue) = (header[$"{domain}_source_concept_id"], header[$"{domain}_source_value"]);
            (date, clock) = (table.Times($"{timeColumn}_date"), table.Times($"{timeColumn}_datetime"));
            if (date < 0 && clock < 0)
                throw table.Lacks($"{timeColumn}_date");
        }

        /// <summary>Null, with the reason counted, for a row without a date or a code.</summary>
        public (Origin, Moment, Coding)? Read()
        {
            // The date is the required column, and the local one where the datetime is in UTC.
            (Moment? day, Moment? exact) = (table.Time(date), table.Time(clock));
            Moment? when = day is null || exact?.Local.Date == day.Value.Local.Date ? exact : day;
            if (when is not { } time || Code() is not { } coding)
            {
                writer.Skip($"{domain}s without a {(when is null ? "full date" : "code")}");
                return null;
            }

            // Each refresh of a database may number its rows anew, so an id alone does not make two rows the same.
            string? record = table.Id(id) is { } number
                ? FormattableString.Invariant($"{domain}/{number}/{coding.Code}/{time.Local:yyyyMMdd}")
                : null;
            return (new(table.Required(person), table.Line, record), time, coding);
        }

        private Coding? Code()
        {
            (string? standard, string? written) = (Concept(table.Id(concept)), table[sourceValue]);
            (Term? term, Term? source) = (writer.Terms[standard], writer.Terms[Concept(table.Id(sourceConcept))]);
            string? known = term?.Code
                ?? source?.Code
                ?? (written is not null && Loinc().IsMatch(written) ? written : null);
            if (known is null && standard is not null && term is null)
                writer.Caveat($"{domain}s coded by concept id, which no CONCEPT file beside them explains");
            return (known ?? standard ?? written) is { } code
                ? new(code, term?.Label ?? source?.Label, source?.Code == code ? null : source?.Code)
                : null;
        }
    }
}
