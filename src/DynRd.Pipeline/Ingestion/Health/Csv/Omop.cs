using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>Tables of the OMOP Common Data Model, 5.3 and 5.4.</summary>
internal static class Omop
{
    public const int ReaderVersion = 2;
    public const string Expected =
        "OMOP is read from MEASUREMENT, OBSERVATION, DRUG_EXPOSURE, PROCEDURE_OCCURRENCE, CONDITION_OCCURRENCE, "
        + "PERSON, DEATH, OBSERVATION_PERIOD and VISIT_OCCURRENCE, with their headers.";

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

    /// <summary>More of them, which give way to the unit as the source wrote it.</summary>
    private static readonly Dictionary<string, string> FallbackUnits = new() { ["9557"] = "meq/L", ["8713"] = "g/dL" };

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
        Readings("measurement"),
        Readings("observation"),
        .. OmopTreatments.Tables,
        OmopConditions.Table,
        .. OmopPatients.Tables,
        .. OmopVocabulary.Tables,
    ];

    private static TableKind Readings(string name)
    {
        var domain = new OmopDomain(name, Table: name, Start: name, RecordKind.Readings);
        return new TableKind(domain.Matches, (table, writer) => ReadReadings(table, writer, domain));
    }

    private static void ReadReadings(ExtractTable table, ExtractWriter writer, OmopDomain domain)
    {
        var events = new OmopEvents(table, writer, domain);
        int written = table.Header["value_source_value", "value_as_string"];
        int operatorConcept = table.Header["operator_concept_id"];
        int unitConcept = table.Header["unit_concept_id"];
        int unitWritten = table.Header["unit_source_value"];
        int value = table.NumberColumn("value_as_number");

        // Few observations are numbers, so an export of those may do without the column.
        if (value == Headings.Absent && domain.Name == "measurement")
            throw table.Lacks("value_as_number");

        table.ForEachRow(() =>
        {
            string? unit = UnitOf(table.NonZeroId(unitConcept), table[unitWritten], writer.Terms);
            if (table.Measurement(value, written, unit) is not { } quantity)
            {
                writer.Skip($"{domain.Name}s whose value is not a number");
            }
            else if (events.Read() is { } found)
            {
                string? sign = Operators.GetValueOrDefault(table.Id(operatorConcept) ?? "") ?? quantity.Censored;
                writer.AddReading(found.Origin, found.Time, found.Coding, quantity with { Censored = sign });
            }
        });
    }

    private static string? UnitOf(string? concept, string? written, Terms terms)
    {
        if (concept is null)
            return written;
        if (terms.Find(concept) is { IsWellKnown: true, Code: { } ucum })
            return ucum;
        return CommonUnits.GetValueOrDefault(concept)
            ?? written
            ?? FallbackUnits.GetValueOrDefault(concept)
            ?? $"concept {concept}";
    }
}
