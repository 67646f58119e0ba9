using static DynRd.Pipeline.Panels.TimeSql;

namespace DynRd.Pipeline.Panels;

/// <summary>The steps from <c>treatments</c> to courses, in which refills are joined.</summary>
internal sealed class CourseSql(PanelSources sources)
{
    // OMOP's drug eras bridge 30 days too. Shorter supplies, such as a ward's doses, are each a decision of their own.
    private const int UsualGapDays = 30;
    private const int ShortestRefilledDays = 7;

    private readonly PanelOptions options = sources.Options;

    /// <summary>
    /// That a course is running at a reading, which is so if a supply starting then would be a refill. Whether one does
    /// start is not yet known, and plays no part.
    /// </summary>
    public static string IsRunningAt(string reading) =>
        $"""
            (SELECT iif(s.instant IS NULL, unixepoch({reading}.time), {Order(reading)}) <= s.reach
             FROM dynrd_supplies AS s
             WHERE s.patient = {reading}.patient AND s.moment <= unixepoch({reading}.time, '+1 day')
               AND {Before("s", reading)}
             ORDER BY s.moment DESC, s.rowid DESC LIMIT 1)
            """;

    public IEnumerable<WorkTable> Tables()
    {
        if (sources.Treatment is not { } treatment)
            yield break;

        yield return Given(treatment.Sql("treatments"));
        if (options.JoinsRefills || options.NeedsUntreated)
            yield return Supplies();
        if (options.JoinsRefills)
            yield return Courses();
    }

    private WorkTable Given(string filter)
    {
        string[] columns = ["end_time", $"{sources.Extract.TreatmentEnds} AS ends"];
        return new WorkTable(
            "dynrd_given",
            $"""
            -- The records of treatment. One of unknown length ends as it starts.
            CREATE TEMP TABLE dynrd_given AS
            {sources.Units.Select("treatments", columns, filter, order: "patient")};
            """
        );
    }

    private WorkTable Supplies() =>
        new(
            "dynrd_supplies",
            $"""
            -- A supply is a refill if it starts within the reach of an earlier one: its end, and the gap allowed.
            CREATE TEMP TABLE dynrd_supplies AS
            SELECT unit, patient, time, utc_offset, instant, moment, ends,
                   max(reach, coalesce(earlier_reach, reach)) AS reach,
                   coalesce(moment > earlier_reach, 1) AS is_new
            FROM (SELECT *, max(reach) OVER earlier AS earlier_reach
                  FROM (SELECT *, {Order("g")} AS moment,
                               {WorkTable.Indent(Reach(), 23)} AS reach
                        FROM dynrd_given AS g)
                  WINDOW earlier AS (PARTITION BY patient ORDER BY moment
                                     ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING));
            CREATE INDEX dynrd_supplies_in_order ON dynrd_supplies (patient, moment);
            """
        );

    /// <summary>The last instant at which another supply is a refill of this one.</summary>
    private string Reach()
    {
        // A supply that lasts covers the whole of its last second.
        string over = $"{UnixTime("ends", "utc_offset")} + (ends > time)";
        if (options.RefillGap is { } gap)
            return $"{over}\n+ unixepoch(ends, {gap.Modifier}) - unixepoch(ends)";
        if (options.IsPerStay)
            return over;

        const long Day = TimeSpan.SecondsPerDay;
        string isRefilled = $"unixepoch(ends) + 1 - unixepoch(time) >= {ShortestRefilledDays} * {Day}";
        return $"{over}\n+ iif({isRefilled}, {UsualGapDays} * {Day}, 0)";
    }

    private static WorkTable Courses() =>
        new(
            "dynrd_courses",
            """
            -- A course is a new supply and its refills.
            CREATE TEMP TABLE dynrd_courses AS
            SELECT first.unit, first.patient, first.time, first.utc_offset, first.instant, course.ends
            FROM (SELECT max(id) FILTER (WHERE is_new) AS first_id, max(ends) AS ends
                  FROM (SELECT rowid AS id, patient, is_new, ends,
                               sum(is_new) OVER (PARTITION BY patient ORDER BY moment) AS number
                        FROM dynrd_supplies)
                  GROUP BY patient, number) AS course
            CROSS JOIN dynrd_supplies AS first ON first.rowid = course.first_id;
            """
        );
}
