using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>Tables of the OMOP Common Data Model, 5.3 and 5.4.</summary>
internal static class Omop
{
    public const int ReaderVersion = 1;
    public const string Expected =
        "OMOP is read from MEASUREMENT, OBSERVATION, DRUG_EXPOSURE and PROCEDURE_OCCURRENCE, with their headers.";

    /// <summary>The usual concepts of units, for extracts that come without their vocabulary.</summary>
    private static readonly Dictionary<string, string> CommonUnits = new()
    {
        ["8840"] = "mg/dL",
        ["8753"] = "mmol/L",
        ["8749"] = "umol/L",
        ["8636"] = "g/L",
        ["8554"] = "%",
        ["9579"] = "mmol/mol",
        ["8876"] = "mm[Hg]",
    };

    /// <summary>The concepts of the domain Meas Value Operator that make a value a limit.</summary>
    private static readonly Dictionary<string, string> Operators = new()
    {
        ["4171756"] = "<",
        ["4171754"] = "<=",
        ["4172704"] = ">",
        ["4171755"] = ">=",
    };

    public static TableKind[] Tables { get; } =
    [
        Readings(new OmopDomain("measurement", Table: "measurement", Start: "measurement")),
        Readings(new OmopDomain("observation", Table: "observation", Start: "observation")),
        Treatments(new OmopDomain("drug", Table: "drug_exposure", Start: "drug_exposure_start"), "drug_exposure_end"),
        Treatments(new OmopDomain("procedure", Table: "procedure_occurrence", Start: "procedure"), "procedure_end"),
        new(IsConcepts, ReadConcepts) { IsDictionary = true },
    ];

    private static TableKind Readings(OmopDomain domain) =>
        new(domain.Matches, (table, writer) => ReadReadings(table, writer, domain));

    private static TableKind Treatments(OmopDomain domain, string end) =>
        new(domain.Matches, (table, writer) => ReadTreatments(table, writer, domain, end));

    private static bool IsConcepts(Headings header, string fileName) =>
        header.HasAll("concept_id", "vocabulary_id", "concept_code");

    private static void ReadConcepts(ExtractTable table, ExtractWriter writer)
    {
        int id = table.Header["concept_id"];
        int name = table.Header["concept_name"];
        int vocabulary = table.Header["vocabulary_id"];
        int code = table.Header["concept_code"];

        // A file with Athena's header is read without quoting, though another program may have added some.
        table.ForEachRow(() =>
        {
            bool isWanted = table[vocabulary]?.Trim('"').ToUpperInvariant() is "LOINC" or "RXNORM" or "UCUM";
            writer.Terms.Add(table.RequiredId(id).Trim('"'), isWanted ? table[code]?.Trim('"') : null, table[name]);
        });
    }

    private static void ReadReadings(ExtractTable table, ExtractWriter writer, OmopDomain domain)
    {
        var events = new OmopEvents(table, writer, domain);
        int written = table.Header["value_source_value", "value_as_string"];
        int operatorConcept = table.Header["operator_concept_id"];
        int unitConcept = table.Header["unit_concept_id"];
        int unitWritten = table.Header["unit_source_value"];
        int value = table.NumberColumn("value_as_number");
        if (value == Headings.Absent)
            throw table.Lacks("value_as_number");

        table.ForEachRow(() =>
        {
            string? unit = UnitOf(events.Concept(unitConcept), table[unitWritten], writer.Terms);
            if (table.Measurement(value, written, unit) is not { } quantity)
            {
                writer.Skip($"{domain.Name}s whose value is not a number");
            }
            else if (events.Read() is { } found)
            {
                string? sign = Operators.GetValueOrDefault(events.Concept(operatorConcept) ?? "") ?? quantity.Censored;
                writer.AddReading(found.Origin, found.Time, found.Coding, quantity with { Censored = sign });
            }
        });
    }

    private static string? UnitOf(string? concept, string? written, Terms terms)
    {
        if (concept is null)
            return written;
        return terms.Find(concept)?.Code ?? CommonUnits.GetValueOrDefault(concept) ?? written ?? $"concept {concept}";
    }

    private static void ReadTreatments(ExtractTable table, ExtractWriter writer, OmopDomain domain, string end)
    {
        var events = new OmopEvents(table, writer, domain);
        int endDate = table.TimeColumn($"{end}_date", $"{end}_datetime");
        table.ForEachRow(() =>
        {
            var course = new Course(TreatmentKind.Drug) { End = table.Time(endDate) };
            if (events.Read() is { } found)
                writer.AddTreatment(found.Origin, found.Time, found.Coding, course);
        });
    }
}
