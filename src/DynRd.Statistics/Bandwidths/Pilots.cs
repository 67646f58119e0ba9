using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Bandwidths;

/// <summary>The bandwidth rules' polynomial fits to y = Γʸ − effect × Γᴬ, without kernel or period effects.</summary>
internal sealed class Pilots(Sample sample, RowWeights weights, double effect)
{
    /// <summary>In one pass: each side's mean within <paramref name="near"/>, and one cubic over both sides.</summary>
    public (PerSide<PowerSums> Near, CubicFit Cubic) MeansAndCubic(double near, PerSide<double> cubicReach)
    {
        PerSide<PowerSums>[] sums = Sum(
            new PilotWindow(Polynomial.Constant, Sides.Same(near)),
            new PilotWindow(Polynomial.Cubic, cubicReach)
        );
        return (sums[0], PowerSums.Cubic(sums[1]));
    }

    public PerSide<PowerSums> Parabolas(PerSide<double> reach) => Sum(new PilotWindow(Polynomial.Quadratic, reach))[0];

    private PerSide<PowerSums>[] Sum(params PilotWindow[] windows)
    {
        double scale = sample.AllRows.StandardDeviation;
        return sample.ForPilots.Sum(() => new PilotSum(windows, scale, effect, weights)).Sums;
    }
}
