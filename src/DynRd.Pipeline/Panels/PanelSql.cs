using DynRd.Sql.Native;

namespace DynRd.Pipeline.Panels;

/// <summary>
/// The statements that make and count a panel. They use only SQLite's own functions, so any client can run them.
/// </summary>
internal sealed class PanelSql(PanelOptions options, Measure running, Measure outcome, string isTreatment)
{
    /// <summary>SQLite keeps a comment inside CREATE TABLE, so this one tells a panel from a user's table.</summary>
    public const string Mark = "-- Made by dynrd panel, which may replace it.";

    private readonly string table = SqlText.Name(options.Name);
    private readonly PeriodSql periods = new(options.Every);

    private string WithClause => new PanelCommonTables(options, periods, running, outcome, isTreatment).WithClause();

    /// <summary>Makes the table, replacing any of its name.</summary>
    public string Script()
    {
        string treatmentColumn = IfTreatment("\n    treatment INTEGER NOT NULL,");
        string treatmentValue = IfTreatment(", t.patient IS NOT NULL");
        string joinTreated = IfTreatment("\nLEFT JOIN treated AS t ON t.patient = p.patient AND t.period = p.period");
        return $"""
            DROP TABLE IF EXISTS {table};

            CREATE TABLE {table} ( {Mark}
                unit    TEXT NOT NULL,
                period  INTEGER NOT NULL,
                running REAL,  -- empty where the period has no reading: the row is ineligible
                outcome REAL,{treatmentColumn}
                PRIMARY KEY (unit, period)
            ) WITHOUT ROWID;

            {WithClause},
            -- Every period from a patient's first to their last, so that a missed one stays visible.
            periods (patient, period, last) AS (
                SELECT patient, first, last FROM spans
                UNION ALL
                SELECT patient, period + 1, last FROM periods WHERE period < last
            )
            INSERT INTO {table}
            SELECT p.patient, p.period, r.value, o.value{treatmentValue}
            FROM periods AS p
            LEFT JOIN running AS r ON r.patient = p.patient AND r.period = p.period
            LEFT JOIN outcome AS o ON o.patient = p.patient AND o.period = p.period + {options.OutcomeLead}{joinTreated}
            ORDER BY p.patient, p.period;
            """;
    }

    /// <summary>Counts what the script would use and leave, as a <see cref="PanelPlan"/>.</summary>
    public string Plan()
    {
        string earlyPeriods = periods.CanOpenEarly ? "(SELECT count(*) FROM early)" : "0";
        string treatedPeriods = options.HasTreatment ? "(SELECT count(*) FROM treated)" : "0";
        return $"""
            {WithClause}
            SELECT (SELECT coalesce(sum(last - first + 1), 0) FROM spans) AS rows,
                   (SELECT sum(readings) FROM running) + (SELECT sum(readings) FROM outcome) AS readings,
                   (SELECT count(*) FROM running WHERE readings > 1) AS runningRepeats,
                   (SELECT count(*) FROM outcome WHERE readings > 1) AS outcomeRepeats,
                   {earlyPeriods} AS earlyPeriods,
                   {treatedPeriods} AS treatedPeriods
            """;
    }

    /// <summary>Counts what the finished table holds, as a <see cref="PanelCounts"/>.</summary>
    public string Counts()
    {
        string treatedRows = options.HasTreatment ? "sum(treatment)" : "NULL";
        return $"""
            SELECT count(*) AS units,
                   sum(length) AS rows,
                   max(length) AS periods,
                   sum(length - eligible) AS ineligible,
                   coalesce(sum(last_outcome - first + 1 - outcomes), 0) AS gaps,
                   coalesce(sum(complete), 0) AS complete,
                   sum(eligible = 0) AS neverEligible,
                   coalesce(sum(first_eligible > first), 0) AS lateStarts,
                   sum(treated) AS treated
            FROM (SELECT count(*) AS length,
                         min(period) AS first,
                         count(running) AS eligible,
                         count(outcome) AS outcomes,
                         count(running + outcome) AS complete,
                         min(period) FILTER (WHERE running IS NOT NULL) AS first_eligible,
                         max(period) FILTER (WHERE outcome IS NOT NULL) AS last_outcome,
                         {treatedRows} AS treated
                  FROM {table}
                  GROUP BY unit)
            """;
    }

    /// <summary>Counts the treatments that go on past the period after the one in which they start.</summary>
    public string LastingTreatments() =>
        $"""
            SELECT count(*)
            FROM treatments
            WHERE {isTreatment} AND {periods.Of("end_time")} > {periods.Of("time")} + 1
            """;

    private string IfTreatment(string sql) => options.HasTreatment ? sql : "";
}
