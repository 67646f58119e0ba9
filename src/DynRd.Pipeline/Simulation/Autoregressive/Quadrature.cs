using DynRd.Statistics;
using MathNet.Numerics.Integration;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Simulation.Autoregressive;

/// <summary>Integrates over a period's levels by a Gauss-Legendre rule on each of many short segments.</summary>
internal static class Quadrature
{
    private const int NodesPerSegment = 8;

    // The widest segment, in standard deviations of the narrowest density that it meets.
    private const double SegmentWidth = 1.5;

    // A period's work grows with the square of its segments, so beyond this the oracle would seem to hang.
    private const int MostSegments = 5000;

    private static readonly GaussLegendreRule Rule = new(intervalBegin: 0, intervalEnd: 1, NodesPerSegment);

    /// <exception cref="DynRdException">The levels spread too widely to integrate.</exception>
    public static IEnumerable<(double Level, double Weight)> Nodes(AutoregressiveModel model, NormalMixture levels)
    {
        double low = levels.Lowest;
        double high = levels.Highest;
        double widest = WidestSegment(model, levels);
        bool isFeasible = (high - low) / widest < MostSegments;
        if (!isFeasible)
        {
            throw new DynRdException(
                $"The readings spread too widely beside their noise. Raise {Flag("noise")}, or lower "
                    + $"{Flag("start_sd")} or {Flag("strength")}."
            );
        }

        // The integrands jump at the cutoff and bend at the mean, so no segment may cross either.
        double[] breaks = [low, high, model.Cutoff, model.Mean];
        double[] ends = [.. breaks.Where(end => end >= low && end <= high).Distinct().Order()];
        return ends.Zip(ends.Skip(1), (from, to) => NodesBetween(from, to, widest)).SelectMany(nodes => nodes);
    }

    /// <summary>Seen from this period, the next one's noise is narrowed by the slope of E[Zₜ₊₁] in Zₜ.</summary>
    private static double WidestSegment(AutoregressiveModel model, NormalMixture levels)
    {
        double untreatedSlope = Math.Abs(model.Persistence);
        double treatedSlope = Math.Abs(model.Persistence - model.Strength);
        double steepest = Math.Max(1, Math.Max(untreatedSlope, treatedSlope));
        return SegmentWidth * Math.Min(levels.Spread, model.Noise / steepest);
    }

    private static IEnumerable<(double Level, double Weight)> NodesBetween(double from, double to, double widest)
    {
        int segments = (int)Math.Ceiling((to - from) / widest);
        double width = (to - from) / segments;
        for (int segment = 0; segment < segments; segment++)
        {
            for (int node = 0; node < NodesPerSegment; node++)
                yield return (from + (segment + Rule.GetAbscissa(node)) * width, Rule.GetWeight(node) * width);
        }
    }
}
