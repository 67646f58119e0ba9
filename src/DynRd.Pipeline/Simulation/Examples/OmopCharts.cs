using static DynRd.Pipeline.Simulation.Examples.ChartFile;

namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>Writes charts as tables of the OMOP CDM, with the columns that say something of them.</summary>
internal sealed class OmopCharts
{
    private const int Female = 8532;
    private const int Male = 8507;
    private const int Inpatient = 9201;
    private const int Outpatient = 9202;

    /// <summary>From here up, the CDM leaves concept ids to each site.</summary>
    private const int FirstLocalConcept = 2_000_000_001;

    private readonly IEnumerable<Chart> charts;
    private readonly List<Term> terms;

    private OmopCharts(IEnumerable<Chart> charts)
    {
        this.charts = charts;
        terms = [.. charts.SelectMany(TermsIn).Distinct()];
    }

    public static ChartFile[] Files(IEnumerable<Chart> charts) => new OmopCharts(charts).Tables();

    private static IEnumerable<Term> TermsIn(Chart chart) =>
        chart
            .Drugs.Concat(chart.Procedures)
            .Concat(chart.Diagnoses)
            .Select(entry => entry.Term)
            .Concat(chart.Readings.Select(reading => reading.Term));

    private static object?[] Person(Chart chart) => [chart.Patient, chart.IsFemale ? Female : Male, chart.BirthYear];

    private static IEnumerable<object?[]> Death(Chart chart) =>
        chart.Death is { } date
            ?
            [
                [chart.Patient, date],
            ]
            : [];

    private static object?[] Enrolment(Chart chart) =>
        [chart.Patient, chart.Patient, Date(chart.Visits[0].Start), chart.Death ?? chart.LastDay];

    private static IEnumerable<object?[]> Visits(Chart chart)
    {
        foreach ((long id, DateTime start, DateTime end, bool isStay) in chart.Visits)
            yield return [id, chart.Patient, isStay ? Inpatient : Outpatient, Date(start), start, Date(end), end];
    }

    /// <summary>Puts an id before each row.</summary>
    private static IEnumerable<object?[]> Numbered(IEnumerable<object?[]> rows) =>
        rows.Select(object?[] (row, index) => [index + 1, .. row]);

    private ChartFile[] Tables() =>
        [
            Table("CONCEPT.csv", "concept_id,concept_name,vocabulary_id,concept_code", terms.Select(Concept)),
            Table("PERSON.csv", "person_id,gender_concept_id,year_of_birth", charts.Select(Person)),
            Table("DEATH.csv", "person_id,death_date", charts.SelectMany(Death)),
            Table(
                "OBSERVATION_PERIOD.csv",
                "observation_period_id,person_id,observation_period_start_date,observation_period_end_date",
                charts.Select(Enrolment)
            ),
            Table(
                "VISIT_OCCURRENCE.csv",
                "visit_occurrence_id,person_id,visit_concept_id,visit_start_date,visit_start_datetime,"
                    + "visit_end_date,visit_end_datetime",
                charts.SelectMany(Visits)
            ),
            Table(
                "MEASUREMENT.csv",
                "measurement_id,person_id,measurement_concept_id,measurement_date,measurement_datetime,"
                    + "visit_occurrence_id,value_as_number,unit_source_value",
                Numbered(charts.SelectMany(Measurements))
            ),
            Entries(
                "DRUG_EXPOSURE.csv",
                "drug_exposure_id,person_id,drug_concept_id,drug_exposure_start_date,drug_exposure_start_datetime,"
                    + "visit_occurrence_id,drug_exposure_end_date,drug_exposure_end_datetime",
                chart => chart.Drugs
            ),
            Entries(
                "PROCEDURE_OCCURRENCE.csv",
                "procedure_occurrence_id,person_id,procedure_concept_id,procedure_date,procedure_datetime,"
                    + "visit_occurrence_id,procedure_end_date,procedure_end_datetime",
                chart => chart.Procedures
            ),
            Entries(
                "CONDITION_OCCURRENCE.csv",
                "condition_occurrence_id,person_id,condition_concept_id,condition_start_date,"
                    + "condition_start_datetime,visit_occurrence_id,condition_end_date,condition_end_datetime",
                chart => chart.Diagnoses
            ),
        ];

    private int IdOf(Term term) => FirstLocalConcept + terms.IndexOf(term);

    private object?[] Concept(Term term) => [IdOf(term), term.Label, term.Vocabulary.Name, term.Code];

    private IEnumerable<object?[]> Measurements(Chart chart)
    {
        foreach ((ChartVisit visit, DateTime time, Term term, double value, string unit) in chart.Readings)
            yield return [chart.Patient, IdOf(term), Date(time), time, visit.Id, value, unit];
    }

    private ChartFile Entries(string name, string header, Func<Chart, List<ChartEntry>> entriesOf)
    {
        IEnumerable<object?[]> Rows(Chart chart)
        {
            foreach ((ChartVisit visit, DateTime time, Term term, DateTime? end) in entriesOf(chart))
                yield return [chart.Patient, IdOf(term), Date(time), time, visit.Id, Date(end), end];
        }

        return Table(name, header, Numbered(charts.SelectMany(Rows)));
    }
}
