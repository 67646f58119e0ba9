namespace DynRd.Pipeline.Simulation.Autoregressive;

/// <summary>
/// What a level holds of the population, and of two changes to it. All three move by the model's one law, so the oracle
/// carries them together.
/// </summary>
/// <param name="Population">The distribution of Z.</param>
/// <param name="AllPeriods">Its change when the cutoff is lower by 1 in every period.</param>
/// <param name="FirstPeriod">
/// Its change for a unit that crosses the cutoff in period 0, which is what the naive and recursive methods see.
/// </param>
internal readonly record struct Masses(double Population, double AllPeriods, double FirstPeriod)
{
    public double Size => Math.Abs(Population) + Math.Abs(AllPeriods) + Math.Abs(FirstPeriod);

    public static Masses operator +(Masses a, Masses b) =>
        new(a.Population + b.Population, a.AllPeriods + b.AllPeriods, a.FirstPeriod + b.FirstPeriod);

    public static Masses operator *(Masses masses, double factor) =>
        new(masses.Population * factor, masses.AllPeriods * factor, masses.FirstPeriod * factor);
}
