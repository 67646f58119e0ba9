using Dapper;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Counts the settled records whose dates cannot all be right. It changes none of them.</summary>
internal static class Chronology
{
    /// <summary>A date alone may mean any time of that day.</summary>
    private const string EndsBeforeStart = "iif(timed AND end_timed, end_time < time, date(end_time) < date(time))";

    /// <summary>A visit may well fall within another, and a stay within the one that it is part of.</summary>
    private const string OverlappingStays = """
        SELECT count(*) FROM (
            SELECT iif(timed, time, date(time) || 'T23:59:59') AS latest_start,
                   max(coalesce(end_time, '9999')) OVER earlier AS earlier_end
            FROM dynrd_stays WHERE kind IN ('enrolment', 'icu') OR (kind = 'admission' AND part_of IS NULL)
            WINDOW earlier AS (
                PARTITION BY patient, kind ORDER BY time, end_time ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING))
        WHERE latest_start < earlier_end
        """;

    public static Note? Check(SqliteConnection db)
    {
        long Count(string rows) => db.ExecuteScalar<long>($"SELECT count(*) FROM {rows}");

        (long beforeBirth, long afterDeath) = CountOutsideLife(db);
        var counts = new ImpossibleDates
        {
            BeforeBirth = beforeBirth,
            AfterDeath = afterDeath,
            DeathsOnNoDate = Count("dynrd_patients WHERE dead AND death_time IS NULL"),
            OverlappingStays = db.ExecuteScalar<long>(OverlappingStays),
            BackwardStays = Count($"dynrd_stays WHERE {EndsBeforeStart}"),
            BackwardCourses = Count($"treatments WHERE {EndsBeforeStart}"),
        };
        return counts == default ? null : RecordNotes.Impossible(counts);
    }

    /// <summary>By the year of birth and the day of death, since many records have no time of day.</summary>
    private static (long BeforeBirth, long AfterDeath) CountOutsideLife(SqliteConnection db)
    {
        if (!db.ExecuteScalar<bool>("SELECT EXISTS (SELECT 1 FROM dynrd_patients)"))
            return default;
        return db.QuerySingle<(long, long)>(
            """
            SELECT count(*) FILTER (WHERE CAST(time AS INTEGER) < birth_year),
                   count(*) FILTER (WHERE time > death_time AND date(time) > date(death_time))
            FROM (SELECT patient, time FROM readings
                  UNION ALL SELECT patient, time FROM treatments
                  UNION ALL SELECT patient, time FROM dynrd_diagnoses
                  UNION ALL SELECT patient, time FROM dynrd_stays WHERE kind <> 'enrolment'
                  UNION ALL SELECT patient, death_time FROM dynrd_patients)
            CROSS JOIN dynrd_patients USING (patient)
            """
        );
    }
}
