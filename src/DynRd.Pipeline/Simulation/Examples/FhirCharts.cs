using System.Globalization;
using System.Text.Json.Nodes;
using static DynRd.Pipeline.Simulation.Examples.ChartFile;

namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>Writes charts as a bulk export of FHIR R4: a file of NDJSON for each type of resource.</summary>
internal static class FhirCharts
{
    private const string EncounterClasses = "http://terminology.hl7.org/CodeSystem/v3-ActCode";
    private const string Ucum = "http://unitsofmeasure.org";

    public static ChartFile[] Files(IEnumerable<Chart> charts)
    {
        ChartFile File<T>(string type, Func<Chart, IEnumerable<T>> partsOf, Action<JsonObject, T> fill) =>
            new($"{type}.ndjson", charts.SelectMany(chart => Resources(type, chart, partsOf(chart), fill)));

        return
        [
            new ChartFile("Patient.ndjson", charts.Select(Patient)),
            File("Encounter", chart => chart.Visits, FillEncounter),
            File("Observation", chart => chart.Readings, FillObservation),
            File("MedicationRequest", chart => chart.Drugs, FillRequest),
            File("Procedure", chart => chart.Procedures, FillProcedure),
            File("Condition", chart => chart.Diagnoses, FillCondition),
        ];
    }

    private static string Patient(Chart chart)
    {
        var patient = new JsonObject
        {
            ["resourceType"] = "Patient",
            ["id"] = $"{chart.Patient}",
            ["gender"] = chart.IsFemale ? "female" : "male",
            ["birthDate"] = $"{chart.BirthYear}",
        };
        if (chart.Death is { } death)
            patient["deceasedDateTime"] = death.ToString("O", CultureInfo.InvariantCulture);
        return patient.ToJsonString();
    }

    private static IEnumerable<string> Resources<T>(
        string type,
        Chart chart,
        IEnumerable<T> parts,
        Action<JsonObject, T> fill
    )
    {
        foreach ((int index, T part) in parts.Index())
        {
            var resource = new JsonObject
            {
                ["resourceType"] = type,
                ["id"] = $"{chart.Patient}-{index}",
                ["subject"] = Reference("Patient", chart.Patient),
            };
            fill(resource, part);
            yield return resource.ToJsonString();
        }
    }

    private static void FillEncounter(JsonObject encounter, ChartVisit visit)
    {
        encounter["id"] = $"{visit.Id}";
        encounter["status"] = "finished";
        encounter["class"] = new JsonObject { ["system"] = EncounterClasses, ["code"] = visit.IsStay ? "IMP" : "AMB" };
        encounter["period"] = Period(visit.Start, visit.End);
    }

    private static void FillObservation(JsonObject observation, ChartReading reading)
    {
        observation["status"] = "final";
        observation["encounter"] = Reference("Encounter", reading.Visit.Id);
        observation["code"] = Concept(reading.Term);
        observation["effectiveDateTime"] = Instant(reading.Time);
        observation["valueQuantity"] = new JsonObject
        {
            ["value"] = reading.Value,
            ["system"] = Ucum,
            ["code"] = reading.Unit,
        };
    }

    private static void FillRequest(JsonObject request, ChartEntry drug)
    {
        request["status"] = "completed";
        request["intent"] = "order";
        request["encounter"] = Reference("Encounter", drug.Visit.Id);
        request["medicationCodeableConcept"] = Concept(drug.Term);
        request["authoredOn"] = Instant(drug.Time);
        if (drug.End is { } end)
            request["dispenseRequest"] = new JsonObject { ["validityPeriod"] = Period(drug.Time, end) };
    }

    private static void FillProcedure(JsonObject procedure, ChartEntry entry)
    {
        procedure["status"] = "completed";
        procedure["encounter"] = Reference("Encounter", entry.Visit.Id);
        procedure["code"] = Concept(entry.Term);
        procedure["performedDateTime"] = Instant(entry.Time);
    }

    private static void FillCondition(JsonObject condition, ChartEntry entry)
    {
        condition["encounter"] = Reference("Encounter", entry.Visit.Id);
        condition["code"] = Concept(entry.Term);
        condition["onsetDateTime"] = Instant(entry.Time);
    }

    private static JsonObject Reference(string type, long id) => new() { ["reference"] = $"{type}/{id}" };

    private static JsonObject Period(DateTime start, DateTime end) =>
        new() { ["start"] = Instant(start), ["end"] = Instant(end) };

    private static JsonObject Concept(Term term)
    {
        var coding = new JsonObject
        {
            ["system"] = term.Vocabulary.Url,
            ["code"] = term.Code,
            ["display"] = term.Label,
        };
        return new JsonObject { ["coding"] = new JsonArray(coding) };
    }
}
