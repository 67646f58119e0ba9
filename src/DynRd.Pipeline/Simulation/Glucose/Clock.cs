namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The experiment's units of time. The body moves by the minute, the sensor and the pump by the step, and the rule by
/// the period.
/// </summary>
internal static class Clock
{
    public const int MinutesPerHour = 60;
    public const int MinutesPerDay = 24 * MinutesPerHour;

    /// <summary>The time between the sensor's readings.</summary>
    public const int MinutesPerStep = 3;

    /// <summary>Half an hour, as in Ghosh and Wager's Section 4.2.</summary>
    public const int StepsPerPeriod = 10;

    public const int StepsPerDay = MinutesPerDay / MinutesPerStep;
    public const int PeriodsPerDay = StepsPerDay / StepsPerPeriod;

    /// <summary>The hour at which a run starts, which is the earliest that a meal is served.</summary>
    public const int StartHour = 5;
}
