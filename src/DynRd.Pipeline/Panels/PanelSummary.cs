using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>What a panel would hold, known before it is made.</summary>
internal sealed class PanelPlan
{
    public long Rows { get; init; }

    public long Readings { get; init; }

    /// <summary>Periods with more than one reading.</summary>
    public long RunningRepeats { get; init; }

    public long OutcomeRepeats { get; init; }

    /// <summary>Periods that open a few seconds early, with a sensor's reading.</summary>
    public long EarlyPeriods { get; init; }

    /// <summary>Periods in which a treatment starts, inside a trajectory or not.</summary>
    public long TreatedPeriods { get; init; }
}

/// <summary>What a panel holds.</summary>
internal sealed record PanelSummary
{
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

    public long NeverEligible { get; init; }

    /// <summary>Units whose first running value comes after their first row.</summary>
    public long LateStarts { get; init; }

    public long? Treated { get; init; }

    public long Censored { get; init; }

    public string RunningUnit { get; init; } = "";

    public string OutcomeUnit { get; init; } = "";

    public IReadOnlyList<Note> Notes { get; init; } = [];

    public ResultTable ToTable() =>
        new(
            [
                "table",
                "units",
                "rows",
                "periods",
                "ineligible",
                "gaps",
                "censored",
                "treated",
                "running_unit",
                "outcome_unit",
            ],
            [
                [Name, Units, Rows, Periods, Ineligible, Gaps, Censored, Treated, RunningUnit, OutcomeUnit],
            ]
        );
}
