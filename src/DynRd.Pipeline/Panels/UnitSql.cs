using static DynRd.Pipeline.Panels.TimeSql;
using static DynRd.Pipeline.Panels.WorkTable;

namespace DynRd.Pipeline.Panels;

/// <summary>The SQL that gives each record its unit: its patient, or the stay that it belongs to.</summary>
internal sealed class UnitSql(PanelOptions options, ExtractContents extract)
{
    /// <summary>That a record is not known to come after the end of a stay.</summary>
    public static string NotAfterEnd(string record, string stay) =>
        $"coalesce({record}.instant <= {stay}.end_instant, date({record}.time) <= date({stay}.ends))";

    public IEnumerable<WorkTable> Tables()
    {
        if (!options.IsPerStay)
            yield break;

        yield return new WorkTable(
            "dynrd_units",
            $"""
            -- The admissions. One is named by its id, and by its patient too if another has that id.
            CREATE TEMP TABLE dynrd_units (
                patient, stay, unit UNIQUE, time, instant, ends, end_instant, PRIMARY KEY (patient, stay)
            ) WITHOUT ROWID;
            INSERT OR IGNORE INTO dynrd_units
            SELECT patient, stay, iif(count(*) OVER (PARTITION BY stay) = 1, stay, patient || '/' || stay),
                   time, instant, ends, end_instant
            FROM {Indent(extract.Admissions, 5)}
            ORDER BY patient, stay, time;
            """
        );
    }

    /// <summary>A query of a table's records, each with its unit, patient, time, offset and instant.</summary>
    /// <param name="table">Readings or treatments.</param>
    /// <param name="columns">Those that it has besides.</param>
    /// <param name="filter">Which records.</param>
    /// <param name="order">
    /// It starts with the unit or patient, so that later steps look them up in turn. In an extract's own order, which
    /// is often that of time, nearly every look-up would miss SQLite's cache.
    /// </param>
    public string Select(string table, IEnumerable<string> columns, string filter, string order)
    {
        string[] own = ["patient, time, utc_offset", $"{extract.Instant} AS instant", .. columns];
        if (!options.IsPerStay)
            return $"SELECT patient AS unit, {Lines(",", 7, own)}\nFROM {table}\nWHERE {filter}\nORDER BY {order}";

        // Stays that are known only from their records' ids have no times of their own by which to claim others.
        const string ById = "(SELECT unit FROM dynrd_units AS u WHERE u.patient = r.patient AND u.stay = r.stay)";
        string byIdOrTime = $"""
            coalesce({ById},
                     (SELECT unit FROM dynrd_units AS u
                      WHERE u.patient = r.patient AND NOT {Before("r", "u")}
                        AND {NotAfterEnd("r", "u")}
                      ORDER BY u.time DESC, u.stay LIMIT 1))
            """;
        return $"""
            WITH r AS MATERIALIZED (
                SELECT {extract.StayOfRecord}, {Lines(",", 11, own)}
                FROM {table}
                WHERE {filter}
                ORDER BY patient
            )
            SELECT {Indent(extract.HasAdmissions ? byIdOrTime : ById, 7)} AS unit, r.*
            FROM r
            ORDER BY {order}
            """;
    }
}
