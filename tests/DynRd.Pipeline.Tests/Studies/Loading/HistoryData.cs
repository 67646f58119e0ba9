using System.Globalization;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Studies.Loading;

internal enum DataKind
{
    /// <summary>A table in which a later row replaces an earlier one.</summary>
    Keyed,

    /// <summary>A table that keeps every row.</summary>
    Keyless,

    /// <summary>FHIR, in which a later resource replaces an earlier one.</summary>
    Extract,
}

/// <summary>The files and the study of a history.</summary>
internal sealed record HistoryData(DataKind Kind, string Mode)
{
    public const int AllPatients = 60;
    private const int Years = 3;

    private const string Seen =
        "SELECT CAST(unit AS INT) AS unit, period, max(running) AS running, sum(outcome) AS outcome "
        + "FROM visits GROUP BY 1, 2";

    public string Ending => Kind == DataKind.Extract ? "ndjson" : "csv";

    /// <summary>What a SQL step multiplies the outcome by.</summary>
    public int Scale { get; init; } = 1;

    public double Gamma { get; init; } = 0.8;

    /// <summary>Whether the reading option is set that empties some readings of a table.</summary>
    public bool HasMissingMark { get; init; }

    /// <summary>Which of the ways to write the SQL step is used.</summary>
    public int Wording { get; init; }

    public string Study =>
        $"""
            database = "clinic.db"
            [[load]]
            files = "inbox/*.{Ending}"
            mode = "{Mode}"
            settle = 0
            {Reading}
            [[load]]
            files = "consent.csv"
            settle = 0
            {Shaping}
            [[sql]]
            sql = "CREATE VIEW seen AS {Seen}"
            [[sql]]
            sql = "{Cohort}; UPDATE cohort SET outcome = {Scale} * outcome"
            [[estimate]]
            table = "cohort"
            cutoff = 110
            bandwidth = 40
            gamma = {Gamma.ToString(CultureInfo.InvariantCulture)}
            diagnostics = false
            """;

    private string Reading =>
        Kind switch
        {
            DataKind.Keyed => $"table = 'visits'\nkey = ['unit', 'period']\n{MissingMark}",
            DataKind.Keyless => $"table = 'visits'\n{MissingMark}",
            _ => "as = 'fhir'",
        };

    private string MissingMark => HasMissingMark ? "missing = ['111']" : "";

    private string Shaping =>
        Kind == DataKind.Extract
            ? "[[panel]]\nname = 'visits'\nrunning_code = 'r'\noutcome_code = 'y'\nevery = 'year'\noutcome_lead = 0"
            : "";

    // SQLite's authorizer reports none of the reads of consent.
    private string Cohort =>
        Wording switch
        {
            0 => "CREATE TABLE cohort AS SELECT * FROM seen JOIN consent USING (unit)",
            1 => "CREATE TABLE IF NOT EXISTS cohort AS SELECT * FROM seen NATURAL JOIN consent",
            _ => "CREATE TABLE willing (unit INTEGER); INSERT INTO willing SELECT * FROM consent; "
                + "CREATE TABLE cohort AS SELECT * FROM seen JOIN willing USING (unit)",
        };

    public static string Consent(int leavesOut)
    {
        IEnumerable<int> patients = Enumerable.Range(1, AllPatients).Where(id => id % 7 != leavesOut);
        return $"unit\n{string.Join('\n', patients)}\n";
    }

    /// <summary>One file with the rows that stand after these contents.</summary>
    public string File(params IEnumerable<Content> contents)
    {
        IEnumerable<Visit> visits = contents.SelectMany(VisitsOf);
        if (Kind != DataKind.Keyless)
            visits = visits.Reverse().DistinctBy(visit => (visit.Patient, visit.Year)).Reverse();
        if (Kind == DataKind.Extract)
            return string.Concat(visits.Select(Resources));
        return $"unit,period,running,outcome\n{string.Concat(visits.Select(Row))}";
    }

    // Whole numbers, so that no sum depends on the order of the rows.
    private static IEnumerable<Visit> VisitsOf(Content content)
    {
        var draws = new Draws(seed: 13, content.Version);
        int Whole(int middle, int spread) => middle + (int)Math.Round(spread * draws.Normal());
        return from patient in Enumerable.Range(content.FirstPatient, content.Patients)
            from year in Enumerable.Range(2020, Years)
            select new Visit(patient, year, Whole(110, 10), Whole(500, 100));
    }

    private static string Row(Visit visit) => $"{visit.Patient},{visit.Year},{visit.Running},{visit.Outcome}\n";

    private static string Resources(Visit visit)
    {
        string Observation(string code, int value) =>
            Clinic.Json(
                $"{{'resourceType':'Observation','id':'{code}-{visit.Patient}-{visit.Year}','status':'final',"
                    + $"'subject':{{'reference':'Patient/{visit.Patient}'}},'effectiveDateTime':'{visit.Year}-03-01',"
                    + $"'code':{{'coding':[{{'code':'{code}'}}]}},'valueQuantity':{{'value':{value},'unit':'mg/dL'}}}}"
            );

        return Observation("r", visit.Running) + Observation("y", visit.Outcome);
    }

    private sealed record Visit(int Patient, int Year, int Running, int Outcome);
}
