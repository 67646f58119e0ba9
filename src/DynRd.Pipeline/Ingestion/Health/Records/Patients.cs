using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>One row for each patient, joined from what every file says of them.</summary>
internal static class Patients
{
    public const string Table = "dynrd_patients";

    /// <summary>
    /// Each fact comes from the newest record that has it. A death with a time of day comes before a date alone: MIMIC
    /// has the one in admissions and the other in patients.
    /// </summary>
    public static void Settle(SqliteConnection db) =>
        db.Run(
            """
            DELETE FROM dynrd_patients;
            INSERT INTO dynrd_patients (patient, birth_year, sex, dead, death_time, death_timed, utc_offset)
            SELECT patient, known_birth_year, known_sex, is_dead, death_time, death_timed, utc_offset
            FROM (
                SELECT *,
                    first_value(birth_year) OVER (
                        PARTITION BY patient
                        ORDER BY birth_year IS NULL, updated DESC, source DESC, position DESC) AS known_birth_year,
                    first_value(sex) OVER (
                        PARTITION BY patient
                        ORDER BY sex IS NULL, updated DESC, source DESC, position DESC) AS known_sex,
                    max(dead) OVER (PARTITION BY patient) AS is_dead,
                    row_number() OVER (
                        PARTITION BY patient
                        ORDER BY death_timed DESC, updated DESC, source DESC, death_time) AS death_rank
                FROM dynrd_patient_records)
            WHERE death_rank = 1
            """
        );
}
