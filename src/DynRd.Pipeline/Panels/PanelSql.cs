using DynRd.Sql.Native;
using static DynRd.Pipeline.Panels.WorkTable;

namespace DynRd.Pipeline.Panels;

/// <summary>The statements that make a panel. They use only SQLite's own functions, so any client will do.</summary>
internal sealed class PanelSql(PanelSources sources)
{
    /// <summary>SQLite keeps a comment inside CREATE TABLE, so this one tells a panel from a user's table.</summary>
    public const string Mark = "-- Made by dynrd panel, which may replace it.";

    private const string Legend = """
        -- Each step fills a temporary table. A time is local. An instant is in seconds of UTC, and NULL for a date
        -- without a time. Two records are ordered by their instants if both have one, and else by their dates.
        """;

    private readonly PanelOptions options = sources.Options;
    private readonly ReadingSql readings = new(sources);

    private string Table => SqlText.Name(options.Name);

    private string MinusLead => If(options.OutcomeLead > 0, $" - {options.OutcomeLead}");

    /// <summary>Makes the table, replacing any of its name, and leaves nothing else behind.</summary>
    public string Script() => string.Join("\n\n", Legend, FindSpans(), FillTable(), DropWorkTables());

    /// <summary>The first part of the script, after which the size of the panel is known.</summary>
    public string FindSpans() => Statements(UpToSpans().Select(step => step.Sql));

    public string FillTable() => Statements([.. AfterSpans().Select(step => step.Sql), Create(), Insert()]);

    public string DropWorkTables() =>
        string.Join('\n', UpToSpans().Concat(AfterSpans()).Select(step => $"DROP TABLE {step.Name};"));

    private static string Statements(IEnumerable<string> parts) => string.Join("\n\n", parts.Select(WithoutBlankLines));

    private List<WorkTable> UpToSpans()
    {
        List<WorkTable> steps =
        [
            .. sources.Units.Tables(),
            .. readings.Gather(),
            .. sources.Periods.Tables(readings.Gathered),
            .. new CourseSql(sources).Tables(),
            .. new FollowUpSql(sources).Tables(),
        ];
        if (sources.Events is { } set)
        {
            var events = new EventSql(sources, set);
            steps.AddRange(events.Events(), events.Outcome());
        }

        return [.. steps, .. readings.OnePerPeriod(), Spans()];
    }

    private IEnumerable<WorkTable> AfterSpans() => [Offsets(), .. new TreatedSql(sources).Tables()];

    private WorkTable Spans()
    {
        const string OfRunning = """
            SELECT unit, patient, min(period) AS opens, max(period) AS closes, max(period) AS seen
            FROM dynrd_running GROUP BY unit
            """;
        string outcomeOpens = options.Start == Start.Any ? "min(period)" : "NULL";
        string ofOutcomes = $"""
            SELECT unit, patient, {outcomeOpens}, max(period){MinusLead}, max(period)
            FROM {readings.Outcomes} GROUP BY unit
            """;
        string ofFollowUp =
            $"SELECT unit, patient, NULL, last_period{MinusLead}, last_period FROM dynrd_follow_up WHERE NOT has_prior";
        string ends = UnionAll(
            6,
            OfRunning,
            If(!options.HasEvent, ofOutcomes),
            If(options.EndsWithEnrolment, ofFollowUp)
        );
        return new WorkTable(
            "dynrd_spans",
            $"""
            -- Each unit's first and last row, and the last period in which it is seen.
            CREATE TEMP TABLE dynrd_spans (unit PRIMARY KEY, patient, first, last, seen) WITHOUT ROWID;
            INSERT INTO dynrd_spans
            SELECT unit, patient, min(opens) AS first, max(closes) AS last, max(seen)
            FROM ({ends})
            GROUP BY unit
            HAVING first <= last;
            CREATE INDEX dynrd_spans_by_patient ON dynrd_spans (patient);
            """
        );
    }

    private static WorkTable Offsets() =>
        new(
            "dynrd_offsets",
            """
            -- 0, 1, 2 and so on, for the longest trajectory.
            CREATE TEMP TABLE dynrd_offsets (n INTEGER PRIMARY KEY);
            WITH RECURSIVE counted (n) AS (
                SELECT 0
                UNION ALL
                SELECT n + 1 FROM counted WHERE n < (SELECT max(last - first) FROM dynrd_spans)
            )
            INSERT INTO dynrd_offsets SELECT n FROM counted;
            """
        );

    private string Create() =>
        $"""
            DROP TABLE IF EXISTS {Table};
            CREATE TABLE {Table} ( {Mark}
                {Lines("", 4, Columns().Select(column => $"{column.Definition},{column.Comment}"))}
                PRIMARY KEY (unit, period)
            ) WITHOUT ROWID;
            """;

    private string Insert()
    {
        string lead = If(options.OutcomeLead > 0, $" + {options.OutcomeLead}");
        string joins = Lines(
            "",
            0,
            "LEFT JOIN dynrd_running AS r ON r.unit = s.unit AND r.period = s.period",
            $"LEFT JOIN {readings.Outcomes} AS o ON o.unit = s.unit AND o.period = s.period{lead}",
            If(options.HasTreatment, "LEFT JOIN dynrd_treated AS t ON t.unit = s.unit AND t.period = s.period"),
            If(options.With.Count > 0, $"LEFT JOIN {ExtractContents.People} AS p ON p.patient = s.patient")
        );
        return $"""
            -- Every period from a unit's first to its last, so that a missed one stays visible.
            INSERT INTO {Table}
            SELECT {Lines(",", 7, Columns().Select(column => column.Value))}
            FROM (SELECT s.*, s.first + step.n AS period
                  FROM dynrd_spans AS s CROSS JOIN dynrd_offsets AS step ON step.n <= s.last - s.first) AS s
            {joins};
            """;
    }

    private IEnumerable<Column> Columns()
    {
        yield return new Column("unit TEXT NOT NULL", "s.unit");
        yield return new Column("period INTEGER NOT NULL", "s.period");
        yield return new Column("running REAL", "iif(r.barred IS NULL, r.value, NULL)", "  -- empty if ineligible");
        yield return new Column("outcome REAL", OutcomeValue());
        if (options.HasTreatment)
            yield return new Column("treatment INTEGER NOT NULL", "t.unit IS NOT NULL");
        if (sources.Running.CutoffSql is not null)
            yield return new Column("cutoff REAL", "r.cutoff");
        if (options.With.Contains(Trait.Age))
        {
            string year = $"coalesce({PeriodSql.Year("r.time")}, {sources.Periods.YearOf("s.period", "s.unit")})";
            yield return new Column("age INTEGER", $"{year} - p.birth_year");
        }

        if (options.With.Contains(Trait.Sex))
            yield return new Column("sex TEXT", "p.sex");
        if (options.IsPerStay)
            yield return new Column("patient TEXT NOT NULL", "s.patient");
    }

    private string OutcomeValue()
    {
        if (!options.HasEvent)
            return "o.value";
        const string Events = "coalesce(o.value, 0)";
        return options.OutcomeLead == 0 ? Events : $"iif(s.period <= s.seen{MinusLead}, {Events}, NULL)";
    }

    /// <summary>A column of the panel, and the expression that fills it.</summary>
    private sealed record Column(string Definition, string Value, string Comment = "");
}
