using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The patients who are simulated side by side, one in each lane of a vector. Lanes never mix, so a patient's path does
/// not depend on the vector's width.
/// </summary>
/// <param name="cohort">The patients that the lanes cycle through.</param>
/// <param name="first">The place in the cohort of the first lane's patient.</param>
internal sealed class PatientLanes(IReadOnlyList<Patient> cohort, int first)
{
    /// <summary>A value of each lane's patient.</summary>
    public Lanes Each(Func<Patient, double> value)
    {
        Span<float> lanes = stackalloc float[Lanes.Count];
        for (int lane = 0; lane < lanes.Length; lane++)
            lanes[lane] = (float)value(cohort[(first + lane) % cohort.Count]);
        return new Lanes(lanes);
    }
}
