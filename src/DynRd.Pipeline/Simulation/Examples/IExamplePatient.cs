namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>What happens to a patient in one year or day, recorded or not.</summary>
/// <param name="Number">From 0 in each trajectory.</param>
/// <param name="Value">What a test would give, before it is rounded.</param>
/// <param name="IsTested">Whether that test is made.</param>
/// <param name="IsTreated">Whether the treatment is given.</param>
/// <param name="HasEvent">Whether the first of the design's events happens.</param>
internal readonly record struct ExamplePeriod(int Number, double Value, bool IsTested, bool IsTreated, bool HasEvent);

/// <summary>A simulated patient of one of the example designs.</summary>
internal interface IExamplePatient
{
    /// <summary>
    /// The patient's periods under another cutoff. The luck is the same under each, so that their difference is the
    /// effect of moving it.
    /// </summary>
    /// <param name="steps">How far the cutoff is raised, in the last digit that the laboratory reports.</param>
    List<ExamplePeriod> Live(int steps);

    /// <summary>The records that the real cutoff leads to.</summary>
    Chart Record();
}
