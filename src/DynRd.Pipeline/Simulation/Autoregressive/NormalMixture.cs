using MathNet.Numerics.Distributions;

namespace DynRd.Pipeline.Simulation.Autoregressive;

/// <summary>One period's distribution of Z, as a sum of normal densities with one standard deviation.</summary>
internal sealed class NormalMixture(double spread)
{
    // The standard deviations beyond which a normal density counts as 0: it is then 3e-18 of its peak.
    private const double Reach = 9;

    // A mass that rounding would lose beside the population's total of 1.
    private const double Negligible = 1e-17;

    private readonly List<(double Centre, Masses Masses)> parts = [];

    /// <summary>The standard deviation of each part.</summary>
    public double Spread => spread;

    /// <summary>The level below which there is no density.</summary>
    public double Lowest => parts.Min(part => part.Centre) - Reach * spread;

    /// <summary>The level above which there is no density.</summary>
    public double Highest => parts.Max(part => part.Centre) + Reach * spread;

    public void Add(double centre, Masses masses)
    {
        if (masses.Size > Negligible)
            parts.Add((centre, masses));
    }

    public Masses DensityAt(double level)
    {
        Masses density = default;
        foreach ((double centre, Masses masses) in parts)
        {
            if (Math.Abs(level - centre) < Reach * spread)
                density += masses * Normal.PDF(centre, spread, level);
        }

        return density;
    }
}
