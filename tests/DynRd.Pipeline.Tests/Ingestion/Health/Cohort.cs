using System.Globalization;
using System.Text;

namespace DynRd.Pipeline.Tests.Ingestion.Health;

/// <summary>The records of a clinic's <see cref="SimulatedPatient"/>s, written in several formats.</summary>
internal sealed class Cohort
{
    public const string Glucose = "2339-0";
    public const string Kidney = "33914-3";
    public const string Drug = "860975";

    private const int FirstYear = 2014;
    private const string KidneyUnit = "mL/min/{1.73_m2}";

    private readonly List<Visit> visits = [];

    public Cohort(int patients, long seed)
    {
        for (int patient = 1; patient <= patients; patient++)
        {
            var simulated = new SimulatedPatient(patient, seed);
            foreach (PatientYear year in simulated.Years().Where(year => year.Came))
            {
                // Check-ups are spread over the calendar, and each patient keeps their day.
                DateOnly date = new DateOnly(FirstYear + year.Number, 1, 1).AddDays(patient * 37 % 365);
                visits.Add(new Visit(patient, date, simulated.Laboratory, year.Written, year.Kidney, year.Treated));
            }
        }
    }

    /// <summary>The extract in data/extract.</summary>
    public static Cohort Example => new(patients: 5000, seed: 1);

    /// <summary>The visits as an analyst would keep them, with glucose in mg/dL.</summary>
    public string Table() =>
        Lines(
            "unit,period,running,outcome,treatment",
            visits.Select(visit =>
                Invariant($"{visit.Patient},{visit.Date.Year},{visit.MgDl},{visit.Kidney},{(visit.Treated ? 1 : 0)}")
            )
        );

    public Dictionary<string, string> Fhir() =>
        new()
        {
            ["Observation.ndjson"] = Lines(
                null,
                Readings()
                    .Select(r =>
                        Invariant(
                            $$$"""
                            {"resourceType":"Observation",
                            "id":"{{{r.Visit.Patient}}}-{{{r.Visit.Date.Year}}}-{{{r.Code}}}","status":"final",
                            "code":{"coding":[{"system":"http://loinc.org","code":"{{{r.Code}}}",
                            "display":"{{{r.Label}}}"}]},
                            "subject":{"reference":"Patient/{{{r.Visit.Patient}}}"},
                            "effectiveDateTime":"{{{r.Visit.Date:O}}}T08:00:00+09:00",
                            "valueQuantity":{"value":{{{r.Value}}},"system":"http://unitsofmeasure.org",
                            "code":"{{{r.Unit}}}"}}
                            """
                        )
                    )
            ),
            ["MedicationRequest.ndjson"] = Lines(
                null,
                visits
                    .Where(visit => visit.Treated)
                    .Select(visit =>
                        Invariant(
                            $$"""
                            {"resourceType":"MedicationRequest","id":"{{visit.Patient}}-{{visit.Date.Year}}",
                            "status":"completed","intent":"order",
                            "medicationCodeableConcept":{"coding":[
                            {"system":"http://www.nlm.nih.gov/research/umls/rxnorm","code":"{{Drug}}",
                            "display":"Metformin"}]},
                            "subject":{"reference":"Patient/{{visit.Patient}}"},"authoredOn":"{{visit.Date:O}}"}
                            """
                        )
                    )
            ),
        };

    public Dictionary<string, string> Omop() =>
        new()
        {
            ["CONCEPT.csv"] = $"""
                concept_id,concept_name,domain_id,vocabulary_id,concept_code
                1,Glucose,Measurement,LOINC,{Glucose}
                2,eGFR,Measurement,LOINC,{Kidney}
                3,Metformin,Drug,RxNorm,{Drug}
                8840,milligram per deciliter,Unit,UCUM,mg/dL
                8753,millimole per liter,Unit,UCUM,mmol/L
                8636,gram per liter,Unit,UCUM,g/L

                """,
            ["MEASUREMENT.csv"] = Lines(
                "measurement_id,person_id,measurement_concept_id,measurement_date,"
                    + "value_as_number,unit_concept_id,unit_source_value",
                Readings()
                    .Select(
                        (r, id) =>
                            r.Code == Glucose
                                ? Invariant(
                                    $"{id},{r.Visit.Patient},1,{r.Visit.Date:O},{r.Value},{r.Visit.Laboratory.Concept},"
                                )
                                : Invariant($"{id},{r.Visit.Patient},2,{r.Visit.Date:O},{r.Value},0,{r.Unit}")
                    )
            ),
            ["DRUG_EXPOSURE.csv"] = Lines(
                "drug_exposure_id,person_id,drug_concept_id,drug_exposure_start_date",
                visits
                    .Where(visit => visit.Treated)
                    .Select((visit, id) => Invariant($"{id},{visit.Patient},3,{visit.Date:O}"))
            ),
        };

    public Dictionary<string, string> Synthea() =>
        new()
        {
            ["observations.csv"] = Lines(
                "DATE,PATIENT,ENCOUNTER,CODE,DESCRIPTION,VALUE,UNITS,TYPE",
                Readings()
                    .Select(r =>
                        Invariant($"{r.Visit.Date:O}T08:00:00Z,{r.Visit.Patient},,{r.Code},{r.Label},")
                        + Invariant($"{r.Value},{r.Unit},numeric")
                    )
            ),
            ["medications.csv"] = Lines(
                "START,STOP,PATIENT,ENCOUNTER,CODE,DESCRIPTION,DISPENSES",
                visits
                    .Where(visit => visit.Treated)
                    .Select(visit => Invariant($"{visit.Date:O},,{visit.Patient},,{Drug},Metformin,1"))
            ),
        };

    private static string Invariant(FormattableString text) =>
        text.ToString(CultureInfo.InvariantCulture).ReplaceLineEndings("");

    private static string Lines(string? header, IEnumerable<string> rows) =>
        new StringBuilder().AppendJoin('\n', header is null ? rows : rows.Prepend(header)).Append('\n').ToString();

    private IEnumerable<(Visit Visit, string Code, string Label, double Value, string Unit)> Readings()
    {
        foreach (Visit visit in visits)
        {
            if (visit.Written is { } glucose)
                yield return (visit, Glucose, "Glucose", glucose, visit.Laboratory.Unit);
            yield return (visit, Kidney, "eGFR", visit.Kidney, KidneyUnit);
        }
    }

    private sealed record Visit(
        int Patient,
        DateOnly Date,
        Laboratory Laboratory,
        double? Written,
        double Kidney,
        bool Treated
    )
    {
        public double? MgDl => Laboratory.InMgDl(Written);
    }
}
