using DynRd.Statistics.Panels;

namespace DynRd.Sql.Preparation;

/// <summary>Finds readings that were meant to equal the cutoff, as 5.699999809 was before it passed through a 32-bit float.</summary>
internal sealed class NearTies(int sideOfATie)
{
    private const double FloatPrecision = 1.2e-7;

    private readonly HashSet<double> seen = [];
    private double nearestRepeat = double.PositiveInfinity;
    private long place;

    /// <summary>A place where such a reading falls on the other side than a tie would. Unrounded readings come this near too, but never twice.</summary>
    public long? Place(ColumnRange running) => nearestRepeat < 1e-5 * (running.Highest - running.Lowest) ? place : null;

    public void Add(double distance, double cutoff, long at)
    {
        double size = Math.Abs(distance);
        if (size > FloatPrecision * Math.Abs(cutoff) || Distances.Side(distance) == sideOfATie)
            return;
        if (seen.Contains(size) && size < nearestRepeat)
            (nearestRepeat, place) = (size, at);
        else if (seen.Count < 1000)
            seen.Add(size);
    }
}
