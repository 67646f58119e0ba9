namespace DynRd.Statistics;

/// <summary>The jumps at the cutoff in the outcome and the treatment some periods later, undiscounted.</summary>
public sealed record LagJump
{
    internal LagJump() { }

    /// <summary>How many periods later.</summary>
    public int Lag { get; internal init; }

    /// <summary>Whether this entry also holds every later lag, discounted back to this one.</summary>
    public bool AndLater { get; internal init; }

    /// <summary>The jump in the outcome.</summary>
    public double OutcomeJump { get; internal init; }

    /// <summary>Its standard error.</summary>
    public double OutcomeStdError { get; internal init; }

    /// <summary>The jump in the treatment.</summary>
    public double TreatmentJump { get; internal init; }

    /// <summary>Its standard error.</summary>
    public double TreatmentStdError { get; internal init; }

    /// <summary>Each jump ± this many standard errors is its pointwise band.</summary>
    public double CriticalValue { get; internal init; }
}
