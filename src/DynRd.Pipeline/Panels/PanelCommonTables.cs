using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>
/// The common table expressions that lead from records to one value a period, in <c>running</c>, <c>outcome</c> and
/// <c>treated</c>, and to each patient's first and last period, in <c>spans</c>.
/// </summary>
internal sealed class PanelCommonTables(
    PanelOptions options,
    PeriodSql periods,
    Measure running,
    Measure outcome,
    string isTreatment
)
{
    // Rounded to 13 digits of the largest reading: unrounded, the mean of 5.6 and 5.8 is below a cutoff of 5.7.
    private const string Mean = "round(avg(value), 12 - substr(printf('%.0e', max(abs(value))), 3))";

    public string WithClause() => "WITH RECURSIVE\n" + string.Join(",\n", Tables());

    private IEnumerable<string> Tables()
    {
        if (periods.CanOpenEarly)
            yield return periods.EarlyOpenings(running, outcome);
        yield return Readings(running);
        yield return Readings(outcome);
        if (options.IsByVisit)
            yield return Visits();
        yield return OnePerPeriod(running.Column);
        yield return OnePerPeriod(outcome.Column);
        if (options.HasTreatment)
            yield return options.IsByVisit ? TreatedVisits() : TreatedPeriods();
        yield return Spans();
    }

    private string Readings(Measure measure)
    {
        string when = options.IsByVisit ? "date(time) AS day" : $"{periods.OfRecord} AS period";
        return $"""
            {measure.Column}_readings AS (
                SELECT patient,
                       {when},
                       {measure.ValueSql} AS value,
                       {PeriodSql.UnixTime("time")} AS instant, source, position
                FROM readings{periods.JoinEarlyOpenings}
                WHERE {measure.FilterSql}
            )
            """;
    }

    private static string Visits()
    {
        const string NextDay = "lead(day, 1, '9999-12-31') OVER in_order";
        return $"""
            -- A visit is a day with a reading of either code.
            visits AS MATERIALIZED (
                SELECT patient, day, row_number() OVER in_order AS period, {NextDay} AS next_day
                FROM (SELECT patient, day FROM running_readings UNION SELECT patient, day FROM outcome_readings)
                WINDOW in_order AS (PARTITION BY patient ORDER BY day)
            )
            """;
    }

    private string OnePerPeriod(string column) =>
        options.Pick switch
        {
            Pick.First => FirstInOrder(column, "instant, source, position"),
            Pick.Last => FirstInOrder(column, "instant DESC, source DESC, position DESC"),
            Pick.Mean => Aggregated(column, Mean),
            _ => Aggregated(column, $"{options.Pick.Name()}(value)"),
        };

    private string FirstInOrder(string column, string order)
    {
        string place = $"row_number() OVER (PARTITION BY patient, period ORDER BY {order})";
        return $"""
            {column} AS MATERIALIZED (
                SELECT patient, period, min(value) FILTER (WHERE place = 1) AS value, count(*) AS readings
                FROM (SELECT patient, period, value, {place} AS place
                      FROM {ReadingsWithPeriods(column)})
                GROUP BY patient, period
            )
            """;
    }

    private string Aggregated(string column, string aggregate) =>
        $"""
            {column} AS MATERIALIZED (
                SELECT patient, period, {aggregate} AS value, count(*) AS readings
                FROM {ReadingsWithPeriods(column)}
                GROUP BY patient, period
            )
            """;

    private string ReadingsWithPeriods(string column) =>
        options.IsByVisit ? $"{column}_readings JOIN visits USING (patient, day)" : $"{column}_readings";

    private string TreatedVisits() =>
        $"""
            treated AS MATERIALIZED (
                SELECT DISTINCT t.patient, v.period
                FROM treatments AS t
                LEFT JOIN visits AS v ON v.patient = t.patient AND date(t.time) >= v.day AND date(t.time) < v.next_day
                WHERE {isTreatment}
            )
            """;

    private string TreatedPeriods() =>
        $"""
            treated AS MATERIALIZED (
                SELECT DISTINCT patient, {periods.OfRecord} AS period
                FROM treatments{periods.JoinEarlyOpenings}
                WHERE {isTreatment}
            )
            """;

    private string Spans()
    {
        string outcomeOpens = options.Start == Start.Any ? "period" : "NULL";
        return $"""
            spans AS (
                SELECT patient, min(opens) AS first, max(closes) AS last
                FROM (SELECT patient, period AS opens, period AS closes FROM running
                      UNION ALL
                      SELECT patient, {outcomeOpens}, period - {options.OutcomeLead} FROM outcome)
                GROUP BY patient
                HAVING first <= last
            )
            """;
    }
}
