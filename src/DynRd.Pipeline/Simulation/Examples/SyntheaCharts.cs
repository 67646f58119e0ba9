using static DynRd.Pipeline.Simulation.Examples.ChartFile;

namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>Writes charts as Synthea's CSV files, with the columns that say something of them.</summary>
internal static class SyntheaCharts
{
    public static ChartFile[] Files(IEnumerable<Chart> charts) =>
        [
            Table("patients.csv", "Id,BIRTHDATE,DEATHDATE,GENDER", charts.Select(Patient)),
            Table("encounters.csv", "Id,START,STOP,PATIENT,ENCOUNTERCLASS", charts.SelectMany(Encounters)),
            Table(
                "observations.csv",
                "DATE,PATIENT,ENCOUNTER,CODE,DESCRIPTION,VALUE,UNITS",
                charts.SelectMany(Observations)
            ),
            Entries("medications.csv", charts, chart => chart.Drugs),
            Entries("procedures.csv", charts, chart => chart.Procedures),
            Entries("conditions.csv", charts, chart => chart.Diagnoses),
        ];

    private static object?[] Patient(Chart chart) =>
        [chart.Patient, new DateOnly(chart.BirthYear, 1, 1), chart.Death, chart.IsFemale ? "F" : "M"];

    private static IEnumerable<object?[]> Encounters(Chart chart)
    {
        foreach ((long id, DateTime start, DateTime end, bool isStay) in chart.Visits)
            yield return [id, Instant(start), Instant(end), chart.Patient, isStay ? "inpatient" : "ambulatory"];
    }

    private static IEnumerable<object?[]> Observations(Chart chart)
    {
        foreach ((ChartVisit visit, DateTime time, Term term, double value, string unit) in chart.Readings)
            yield return [Instant(time), chart.Patient, visit.Id, term.Code, term.Label, value, unit];
    }

    private static ChartFile Entries(string name, IEnumerable<Chart> charts, Func<Chart, List<ChartEntry>> entriesOf)
    {
        IEnumerable<object?[]> Rows(Chart chart)
        {
            foreach ((ChartVisit visit, DateTime time, Term term, DateTime? end) in entriesOf(chart))
                yield return [Instant(time), Instant(end), chart.Patient, visit.Id, term.Code, term.Label];
        }

        return Table(name, "START,STOP,PATIENT,ENCOUNTER,CODE,DESCRIPTION", charts.SelectMany(Rows));
    }
}
