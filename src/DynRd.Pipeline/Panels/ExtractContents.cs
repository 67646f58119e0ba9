using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;
using static DynRd.Pipeline.Panels.TimeSql;

namespace DynRd.Pipeline.Panels;

/// <summary>
/// Which kinds of record a database has, and the SQL that reads each in the terms of <see cref="TimeSql"/>. One that
/// version 1.0.0 loaded has only readings and treatments, with fewer columns, and a panel does not migrate it.
/// </summary>
internal sealed class ExtractContents
{
    /// <summary>A table of patient, birth_year and sex.</summary>
    public const string People = Patients.Table;

    private const string Mimic = "mimic";

    private readonly SqliteConnection database;
    private readonly bool hasNewTables;
    private readonly bool hasNewColumns;

    public ExtractContents(SqliteConnection database)
    {
        const string HasTimed = "SELECT count(*) FROM pragma_table_info('treatments') WHERE name = 'timed'";
        const string ReadFormats = """
            SELECT DISTINCT format FROM dynrd_loads WHERE table_name = @LedgerName AND format NOT NULL ORDER BY format
            """;
        this.database = database;
        hasNewTables = database.DefinitionOf(HealthTables.Stays) is not null;
        hasNewColumns = database.ExecuteScalar<bool>(HasTimed);
        Formats = [.. database.Query<string>(ReadFormats, new { HealthTables.LedgerName })];
        HasAdmissions = Has($"{HealthTables.Stays} WHERE kind = 'admission'");
        HasEnrolment = Has($"{HealthTables.Stays} WHERE kind = 'enrolment'");
        HasDeaths = Has($"{People} WHERE death_time NOT NULL");
        HasOlderRecords =
            !hasNewColumns || Has("readings WHERE timed IS NULL") || Has("treatments WHERE timed IS NULL");
    }

    /// <summary>The names of the formats that were loaded.</summary>
    public IReadOnlyList<string> Formats { get; }

    public bool HasAdmissions { get; }

    public bool HasEnrolment { get; }

    public bool HasDeaths { get; }

    /// <summary>Whether an earlier version loaded records, and so passed over the other kinds beside them.</summary>
    public bool HasOlderRecords { get; }

    /// <summary>Whether each patient's dates are shifted by years, so that no one date ends the extract.</summary>
    public bool HasShiftedDates => Formats.Contains(Mimic);

    /// <summary>Whether the stay that a record names is known to be an admission, and not just any visit.</summary>
    public bool NamesAdmissions => Formats is [Mimic] && hasNewColumns && Has("readings WHERE stay NOT NULL");

    /// <summary>Every table that has patients.</summary>
    public IEnumerable<string> Tables => hasNewTables ? [.. Contacts, HealthTables.Diagnoses, People] : Contacts;

    /// <summary>The tables whose patient and time show that someone was seen then.</summary>
    public IEnumerable<string> Contacts =>
        hasNewTables
            ? [HealthTables.Readings, HealthTables.Treatments, HealthTables.Stays]
            : [HealthTables.Readings, HealthTables.Treatments];

    /// <summary>The tables and queries of a patient and a time at which something happened.</summary>
    public IEnumerable<string> Dated =>
        hasNewTables
            ? [.. Contacts, HealthTables.Diagnoses, $"(SELECT patient, death_time AS time FROM {People})"]
            : Contacts;

    /// <summary>The same for the ends of stays.</summary>
    public IEnumerable<string> Discharges =>
        HasAdmissions ? [$"(SELECT patient, end_time AS time FROM {HealthTables.Stays})"] : [];

    /// <summary>The instant of a reading, a treatment or a diagnosis.</summary>
    public string Instant => InstantOf("time", IsTimed("time", "timed"));

    /// <summary>The column of the stay that such a record names.</summary>
    public string StayOfRecord => hasNewColumns ? "stay" : "NULL AS stay";

    /// <summary>The last moment of a treatment. One of a single day, or of unknown length, ends as it starts.</summary>
    public string TreatmentEnds =>
        $"""
            CASE WHEN end_time IS NULL THEN {(hasNewColumns ? $"iif(ongoing, {Never}, time)" : "time")}
                 WHEN end_time <= time THEN time
                 WHEN end_time > {Never} THEN {Never}
                 WHEN {IsTimed("end_time", "end_timed")} THEN end_time
                 ELSE {EndOfDay("end_time")} END
            """;

    /// <summary>A query of patient, stay, time, instant, ends and end_instant.</summary>
    public string Admissions => HasAdmissions ? RecordedAdmissions : NamedAdmissions;

    private static string RecordedAdmissions =>
        $"""
            (SELECT patient, coalesce(stay, time) AS stay, time,
                    {InstantOf("time", "timed")} AS instant,
                    max(time, coalesce(iif(end_timed, end_time, {EndOfDay("end_time")}),
                                       {Never})) AS ends,
                    {InstantOf("end_time", "end_timed")} AS end_instant
             FROM {HealthTables.Stays} WHERE kind = 'admission')
            """;

    private static string NamedAdmissions =>
        """
            (SELECT patient, stay, min(time) AS time, unixepoch(min(time)) AS instant,
                    max(time) AS ends, unixepoch(max(time)) AS end_instant
             FROM (SELECT patient, stay, time FROM readings UNION ALL SELECT patient, stay, time FROM treatments)
             WHERE stay NOT NULL GROUP BY patient, stay)
            """;

    /// <summary>Whether there is any such row. Without the tables of this version there is none.</summary>
    /// <param name="rows">The rest of a query after FROM.</param>
    public bool Has(string rows) =>
        hasNewTables && database.ExecuteScalar<bool>($"SELECT EXISTS (SELECT 1 FROM {rows})");

    // Version 1.0.0 wrote a date alone as midnight, and kept no flag.
    private string IsTimed(string time, string flag)
    {
        if (!HasOlderRecords)
            return flag;

        string byItsLooks = $"utc_offset NOT NULL OR {time} NOT LIKE '%T00:00:00'";
        return hasNewColumns ? $"coalesce({flag}, {byItsLooks})" : byItsLooks;
    }
}
