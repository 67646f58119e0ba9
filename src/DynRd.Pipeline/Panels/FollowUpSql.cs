using DynRd.Pipeline.Ingestion.Health;
using static DynRd.Pipeline.Panels.TimeSql;
using static DynRd.Pipeline.Panels.WorkTable;

namespace DynRd.Pipeline.Panels;

/// <summary>The steps that find when each unit is under observation, and its first running value then.</summary>
internal sealed class FollowUpSql(PanelSources sources)
{
    /// <summary>A death this near the end of enrolment is what ended it. OMOP allows records as long a lag.</summary>
    public const string DeathLag = "60 days";

    /// <summary>An enrolment that ends this long after every record stands for one that has not ended.</summary>
    private const string Placeholder = "'+25 years'";

    private const string ExtractEnd = "(SELECT time FROM dynrd_extract_end)";

    private readonly PanelOptions options = sources.Options;
    private readonly ExtractContents extract = sources.Extract;

    public bool UsesEnrolment => options.NeedsSpells && extract.HasEnrolment && !options.IsPerStay;

    /// <summary>
    /// Whether a patient must be enrolled to be observed. Were a washout to run from the first contact of those who
    /// are not, an enrolment that began later would take an earlier reading's eligibility away.
    /// </summary>
    public bool RequiresEnrolment => UsesEnrolment && options.Washout is not null;

    /// <summary>Whether rows go on after a death, as they do after any other event.</summary>
    private bool GoesOnAfterDeath => sources.Events?.HasDeath == true && !options.IsPerStay;

    public IEnumerable<WorkTable> Tables()
    {
        if (UsesEnrolment)
            yield return Enrolment();
        if (options.NeedsSpells)
        {
            yield return EndOfExtract();
            if (!options.IsPerStay)
                yield return Unenrolled();
            yield return Spells();
        }

        if (options.NeedsFollowUp)
            yield return FollowUp();
    }

    private static WorkTable Enrolment() =>
        new(
            "dynrd_enrolment",
            $"""
            -- Each patient's spells of enrolment, numbered from 1. Records that overlap or touch are one spell.
            CREATE TEMP TABLE dynrd_enrolment (patient, spell, time, ends, PRIMARY KEY (patient, spell)) WITHOUT ROWID;
            INSERT INTO dynrd_enrolment
            SELECT patient, spell, min(time), max(ends)
            FROM (SELECT *, sum(coalesce(date(time, '-1 day') > date(earlier_end), 1))
                                OVER (PARTITION BY patient ORDER BY time) AS spell
                  FROM (SELECT *, max(ends) OVER earlier AS earlier_end
                        FROM (SELECT patient, time, coalesce({EndOfDay("end_time")}, {Never}) AS ends
                              FROM {HealthTables.Stays} WHERE kind = 'enrolment')
                        WINDOW earlier AS (PARTITION BY patient ORDER BY time
                                           ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)))
            GROUP BY patient, spell;
            """
        );

    private WorkTable EndOfExtract()
    {
        string enrolled = $"""
            UPDATE dynrd_extract_end AS x
            SET time = max(time, coalesce((SELECT max(e.ends) FROM dynrd_enrolment AS e
                                           WHERE e.ends < date(x.time, {Placeholder})), time));
            """;
        return new WorkTable(
            "dynrd_extract_end",
            $"""
            -- The extract ends with its last record{If(
                UsesEnrolment,
                ", or with an enrolment that ends a little later"
            )}.
            CREATE TEMP TABLE dynrd_extract_end AS
            SELECT max(time) AS time
            FROM ({UnionAll(6, extract.Dated.Select(table => $"SELECT max(time) AS time FROM {table}"))});
            {If(UsesEnrolment, enrolled)}
            """
        );
    }

    /// <remarks>A diagnosis may be dated long before anyone observed the patient, so it opens no spell.</remarks>
    private WorkTable Unenrolled()
    {
        string Seen(string bound, IEnumerable<string> tables, string column) =>
            $"""
                UPDATE dynrd_unenrolled AS u SET {column} = seen.time
                FROM (SELECT patient, {bound}(time) AS time
                      FROM ({UnionAll(12, tables.Select(table => $"SELECT patient, time FROM {table}"))})
                      GROUP BY patient) AS seen
                WHERE seen.patient = u.patient;
                """;

        const string NotEnrolled = "WHERE patient NOT IN (SELECT patient FROM dynrd_enrolment)";
        bool needsFirstContact = options.Washout is not null && !RequiresEnrolment;
        return new WorkTable(
            "dynrd_unenrolled",
            $"""
            -- Patients with no record of enrolment, and for how long the extract could show them.
            CREATE TEMP TABLE dynrd_unenrolled (patient PRIMARY KEY, time, ends) WITHOUT ROWID;
            INSERT INTO dynrd_unenrolled
            SELECT patient, '0001-01-01T00:00:00', {ExtractEnd}
            FROM (SELECT DISTINCT patient FROM dynrd_running_readings)
            {If(UsesEnrolment, NotEnrolled)};
            {If(needsFirstContact, Seen("min", extract.Contacts, "time"))}
            {If(extract.HasShiftedDates, Seen("max", [.. extract.Dated, .. extract.Discharges], "ends"))}
            """
        );
    }

    private WorkTable Spells()
    {
        string died = $"iif(d.death_timed, d.death_time, {EndOfDay("d.death_time")})";
        string closes = extract.HasDeaths ? $"min(s.ends, coalesce({died}, s.ends))" : "s.ends";
        string rowsEnd = closes;
        if (GoesOnAfterDeath)
        {
            const string EndedByDeath =
                $"date(d.death_time) BETWEEN date(s.ends, '-{DeathLag}') AND date(s.ends, '+{DeathLag}')";
            string later = extract.HasShiftedDates ? $"max(s.ends, {died})" : ExtractEnd;
            rowsEnd = $"iif({EndedByDeath},\n    {later}, s.ends)";
        }

        return new WorkTable(
            "dynrd_spells",
            $"""
            -- Records count from when a spell of observation opens to the day on which it closes.
            CREATE TEMP TABLE dynrd_spells AS
            SELECT s.unit, s.patient, {Opens()} AS opens,
                   {closes} AS closes,
                   {Indent(rowsEnd, 7)} AS rows_end
            FROM ({Indent(Observed(), 6)}) AS s
            {If(extract.HasDeaths, $"LEFT JOIN {ExtractContents.People} AS d ON d.patient = s.patient")};
            CREATE INDEX dynrd_spells_by_unit ON dynrd_spells (unit, opens);
            """
        );
    }

    /// <remarks>
    /// Without a washout nothing is too early for a unit's first spell. A record may name its stay and yet come before
    /// the admission, as those of the emergency room do.
    /// </remarks>
    private string Opens()
    {
        if (options.Washout is { } washout)
            return Plus("s.time", washout);
        return UsesEnrolment ? "iif(s.spell = 1, '', s.time)" : "''";
    }

    /// <summary>A query of unit, patient, time and ends, and for patients of the spell's number.</summary>
    private string Observed()
    {
        if (options.IsPerStay)
            return $"SELECT unit, patient, time, iif(ends < {Never}, ends, {ExtractEnd}) AS ends\nFROM dynrd_units";

        const string OfEnrolled =
            $"SELECT patient AS unit, patient, spell, time, min(ends, {ExtractEnd}) AS ends\nFROM dynrd_enrolment";
        const string OfOthers = "SELECT patient AS unit, patient, 1 AS spell, time, ends FROM dynrd_unenrolled";
        return UnionAll(0, If(UsesEnrolment, OfEnrolled), If(!RequiresEnrolment, OfOthers));
    }

    private WorkTable FollowUp()
    {
        const string InSpell =
            "CROSS JOIN dynrd_spells AS s ON s.unit = r.unit AND r.time >= s.opens AND date(r.time) <= date(s.closes)";
        string spell = If(options.NeedsSpells, " opens, closes, rows_end,");
        string lastPeriod = $"last_period = max(first_period, {sources.Periods.Of("f.rows_end", "f", "f.unit")})";
        return new WorkTable(
            "dynrd_follow_up",
            $"""
            -- Each unit is followed from its first running value: they are inserted in order, and the rest ignored.
            CREATE TEMP TABLE dynrd_follow_up (
                unit PRIMARY KEY, patient, time, utc_offset, instant,{spell}
                first_period, last_period, has_prior DEFAULT 0
            ) WITHOUT ROWID;
            INSERT OR IGNORE INTO dynrd_follow_up (unit, patient,{spell} time, utc_offset, instant)
            SELECT r.unit, r.patient,{spell} r.time, r.utc_offset, r.instant
            FROM dynrd_running_readings AS r
            {(options.NeedsSpells ? InSpell : "WHERE r.unit IS NOT NULL")}
            ORDER BY r.rowid;
            CREATE INDEX dynrd_follow_up_by_patient ON dynrd_follow_up (patient);
            UPDATE dynrd_follow_up AS f SET first_period = {Indent(sources.Periods.Of("f"), 4)};
            {If(options.EndsWithEnrolment, $"UPDATE dynrd_follow_up AS f\nSET {lastPeriod};")}
            {MarkPrior()}
            """
        );
    }

    private string MarkPrior()
    {
        if (sources.Prior is not { } prior)
            return "";
        return $"""
            -- A unit is excluded by a prior record that is known to come before that value.
            {prior.With(extract)}
            UPDATE dynrd_follow_up SET has_prior = 1
            WHERE unit IN (SELECT f.unit
                           FROM found AS e
                           CROSS JOIN dynrd_follow_up AS f ON f.patient = e.patient
                           WHERE {Before("e", "f")});
            """;
    }
}
