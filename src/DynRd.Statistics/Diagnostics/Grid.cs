namespace DynRd.Statistics.Diagnostics;

/// <summary>Evenly spaced distances from the cutoff, such as one laboratory's rounded readings have.</summary>
/// <param name="Origin">Any one of them.</param>
/// <param name="Step">How far apart they lie.</param>
internal sealed record Grid(double Origin, double Step)
{
    /// <summary>A point is on the grid within this share of a step, which allows for a conversion's rounding.</summary>
    public const double Tolerance = 1e-5;

    private const int FewestPoints = 6;

    /// <summary>A grid much finer than another would hold any points at all.</summary>
    private const double MostStepRatio = 10;

    public static double[] Gaps(double[] points) => [.. points.Zip(points.Skip(1), (point, next) => next - point)];

    public bool Holds(double distance)
    {
        double steps = (distance - Origin) / Step;
        return Math.Abs(steps - Math.Round(steps)) < Tolerance;
    }

    /// <summary>Two grids that between them hold all the points, the coarser first; empty if there are none.</summary>
    /// <param name="points">Distinct and rising.</param>
    public static Grid[] PairHolding(double[] points)
    {
        // Where the points are densest, two neighbours on the finer grid have at most one of the other between them.
        for (int i = 0; i + 2 < points.Length; i++)
        {
            foreach (double next in points[(i + 1)..(i + 3)])
            {
                var first = new Grid(points[i], next - points[i]);
                double[] others = Array.FindAll(points, point => !first.Holds(point));
                if (points.Length - others.Length < FewestPoints || Through(others) is not { } second)
                    continue;
                Grid[] pair = first.Step > second.Step ? [first, second] : [second, first];
                if (pair[0].Step <= MostStepRatio * pair[1].Step)
                    return pair;
            }
        }

        return [];
    }

    private static Grid? Through(double[] points)
    {
        if (points.Length < FewestPoints)
            return null;
        var grid = new Grid(points[0], Gaps(points).Min());
        return points.All(grid.Holds) ? grid : null;
    }
}
