namespace DynRd.Pipeline.Simulation.Clinic;

/// <summary>What decides whether a patient comes to the clinic in a year after the first.</summary>
internal enum Visits
{
    /// <summary>Treated and sicker patients come more often.</summary>
    Informative,

    /// <summary>Everyone has the same chance.</summary>
    Random,

    /// <summary>Everyone comes.</summary>
    All,
}
