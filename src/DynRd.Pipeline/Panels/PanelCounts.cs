using Dapper;
using DynRd.Pipeline.Output;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels;

/// <summary>What a panel holds.</summary>
internal sealed record PanelCounts
{
    private static readonly Field<PanelCounts>[] Printed =
    [
        new("table", panel => panel.Name),
        new("units", panel => panel.Units),
        new("rows", panel => panel.Rows),
        new("periods", panel => panel.Periods),
        new("ineligible", panel => panel.Ineligible),
        new("gaps", panel => panel.Gaps),
        new("censored", panel => panel.Censored),
        new("treated", panel => panel.Treated),
        new("running_unit", panel => panel.RunningUnit),
        new("outcome_unit", panel => panel.OutcomeUnit),
    ];

    public string Name { get; init; } = "";

    public long Units { get; init; }

    public long Rows { get; init; }

    /// <summary>The length of the longest trajectory.</summary>
    public long Periods { get; init; }

    /// <summary>Rows without a running value.</summary>
    public long Ineligible { get; init; }

    /// <summary>Rows without an outcome that come before the unit's last outcome.</summary>
    public long Gaps { get; init; }

    /// <summary>Rows that have both a running value and an outcome.</summary>
    public long Complete { get; init; }

    /// <summary>Units with no running value.</summary>
    public long NeverEligible { get; init; }

    /// <summary>Units whose first running value comes after their first row.</summary>
    public long LateStarts { get; init; }

    /// <summary>Rows with a treatment; null if the panel has no such column.</summary>
    public long? Treated { get; init; }

    /// <summary>Readings that are only a limit, used or not.</summary>
    public long Censored { get; init; }

    public string RunningUnit { get; init; } = "";

    public string OutcomeUnit { get; init; } = "";

    public PanelFlow Flow { get; init; } = new(Loaded: 0, Steps: [], Left: 0);

    public IReadOnlyList<Note> Notes { get; init; } = [];

    public ResultTable ToTable() => ResultTable.Of([this], Printed);

    public ResultTable ToTableWithFlow() => ResultTable.Of([this], [.. Printed, .. Flow.Fields<PanelCounts>()]);

    /// <summary>Counts what a finished table holds.</summary>
    public static PanelCounts Of(SqliteConnection database, PanelOptions options) =>
        database.QuerySingle<PanelCounts>(
            $"""
            SELECT count(*) AS units,
                   coalesce(sum(length), 0) AS rows,
                   coalesce(max(length), 0) AS periods,
                   coalesce(sum(length - eligible), 0) AS ineligible,
                   coalesce(sum(last_outcome - first + 1 - outcomes), 0) AS gaps,
                   coalesce(sum(complete), 0) AS complete,
                   coalesce(sum(eligible = 0), 0) AS neverEligible,
                   coalesce(sum(first_eligible > first), 0) AS lateStarts,
                   sum(treated) AS treated
            FROM (SELECT count(*) AS length,
                         min(period) AS first,
                         count(running) AS eligible,
                         count(outcome) AS outcomes,
                         count(running + outcome) AS complete,
                         min(period) FILTER (WHERE running IS NOT NULL) AS first_eligible,
                         max(period) FILTER (WHERE outcome IS NOT NULL) AS last_outcome,
                         {(options.HasTreatment ? "sum(treatment)" : "NULL")} AS treated
                  FROM {SqlText.Name(options.Name)}
                  GROUP BY unit)
            """
        );
}
