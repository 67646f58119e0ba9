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

    /// <summary>Periods in which a treatment starts, inside a trajectory or not.</summary>
    public long TreatedPeriods { get; init; }
}
