using Dapper;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels;

/// <summary>What a panel would hold, known before it is made.</summary>
internal sealed class PanelPlan
{
    public long Rows { get; init; }

    public long Readings { get; init; }

    /// <summary>Periods with more than one running reading.</summary>
    public long RunningRepeats { get; init; }

    /// <summary>Periods with more than one outcome.</summary>
    public long OutcomeRepeats { get; init; }

    /// <summary>Periods that open a few seconds early, with a sensor's reading.</summary>
    public long EarlyPeriods { get; init; }

    /// <summary>Counts the work tables that <see cref="PanelSql.FindSpans"/> made.</summary>
    public static PanelPlan Of(SqliteConnection database, PanelSources sources)
    {
        string outcomes = sources.Outcome is null ? "(SELECT 0 AS readings)" : new ReadingSql(sources).Outcomes;
        const string Totals = "coalesce(sum(readings), 0) AS readings, count(*) FILTER (WHERE readings > 1) AS repeats";
        return database.QuerySingle<PanelPlan>(
            $"""
            SELECT (SELECT coalesce(sum(last - first + 1), 0) FROM dynrd_spans) AS rows,
                   running.readings + outcome.readings AS readings,
                   running.repeats AS runningRepeats,
                   outcome.repeats AS outcomeRepeats,
                   {(sources.Periods.CanOpenEarly ? "(SELECT count(*) FROM dynrd_early)" : "0")} AS earlyPeriods
            FROM (SELECT {Totals} FROM dynrd_running) AS running, (SELECT {Totals} FROM {outcomes}) AS outcome
            """
        );
    }
}
