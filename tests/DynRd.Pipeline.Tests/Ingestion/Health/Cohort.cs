using System.Globalization;
using System.Text;
using DynRd.Pipeline.Simulation;

namespace DynRd.Pipeline.Tests.Ingestion.Health;

/// <summary>
/// A simulated yearly check-up, written in several formats. Most patients at or above 110 mg/dL are
/// prescribed a drug, which takes 4 mg/dL off the next year's glucose; 85% of any change lasts each further year,
/// and each mg/dL costs 0.5 of eGFR.
/// </summary>
internal sealed class Cohort
{
    public const string Glucose = "2339-0",
        Kidney = "33914-3",
        Drug = "860975";

    private const int FirstYear = 2016,
        Years = 8;
    private const string KidneyUnit = "mL/min/{1.73_m2}";

    // Each patient's laboratory reports in one of these.
    private static readonly Laboratory[] Laboratories =
    [
        new("mg/dL", 1, 1, 8840),
        new("mg/dL", 1, 1, 8840),
        new("mg/dL", 1, 1, 8840),
        new("mmol/L", 18.016, 2, 8753),
        new("g/L", 100, 3, 8636),
    ];

    private readonly List<Visit> visits = [];

    public Cohort(int patients, long seed)
    {
        for (int patient = 1; patient <= patients; patient++)
        {
            var draws = new Draws(seed, patient);
            Laboratory laboratory = Laboratories[patient % Laboratories.Length];
            double glucose = 104 + 8 * draws.Normal(),
                kidney = 90 + 1.5 * draws.Normal();
            for (int year = FirstYear; year < FirstYear + Years && (year == FirstYear || !draws.Chance(0.03)); year++)
            {
                double? written = draws.Chance(0.03)
                    ? null
                    : Math.Round(glucose / laboratory.MgDl, laboratory.Decimals);
                double? mgDl = written is null ? null : Math.Round(written.Value * laboratory.MgDl, 6);
                bool treated = draws.Chance(mgDl >= 110 ? 0.9 : 0.02);
                double outcome = Math.Round(kidney - 0.5 * (glucose - 104) + draws.Normal(), 1);
                visits.Add(
                    new(
                        patient,
                        new DateOnly(year, 1, 1).AddDays(patient * 37 % 365),
                        laboratory,
                        written,
                        mgDl,
                        outcome,
                        treated
                    )
                );
                glucose = 104 + 0.85 * (glucose - 104) - (treated ? 4 : 0) + 3.5 * draws.Normal();
            }
        }
    }

    /// <summary>The extract in data/extract.</summary>
    public static Cohort Example => new(patients: 4000, seed: 1);

    /// <summary>The panel as an analyst would keep it: glucose in mg/dL, beside the next year's eGFR.</summary>
    public string Panel() =>
        Lines(
            "unit,period,running,outcome,treatment",
            visits.Select(
                (visit, i) =>
                    Invariant(
                        $"{visit.Patient},{visit.Date.Year},{visit.MgDl},{Next(i)?.Kidney},{(visit.Treated ? 1 : 0)}"
                    )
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

    private Visit? Next(int i) =>
        i + 1 < visits.Count && visits[i + 1].Patient == visits[i].Patient ? visits[i + 1] : null;

    private IEnumerable<(Visit Visit, string Code, string Label, double Value, string Unit)> Readings()
    {
        foreach (Visit visit in visits)
        {
            if (visit.Written is { } glucose)
                yield return (visit, Glucose, "Glucose", glucose, visit.Laboratory.Unit);
            yield return (visit, Kidney, "eGFR", visit.Kidney, KidneyUnit);
        }
    }

    private sealed record Laboratory(string Unit, double MgDl, int Decimals, int Concept);

    private sealed record Visit(
        int Patient,
        DateOnly Date,
        Laboratory Laboratory,
        double? Written,
        double? MgDl,
        double Kidney,
        bool Treated
    );
}
