using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Preparation;

/// <summary>
/// Finds readings that were meant to equal the cutoff, as 5.699999809 was before it passed through a 32-bit float.
/// Unrounded readings come this near too, but never twice.
/// </summary>
internal sealed class NearTies(Rule rule)
{
    /// <summary>2⁻²³, the relative precision of a 32-bit float.</summary>
    private const double FloatPrecision = 1.2e-7;

    /// <summary>
    /// A miss counts only if it is below this share of the readings' range: for dates, a day is no rounding error.
    /// </summary>
    private const double ShareOfRange = 1e-5;

    private const int MostRemembered = 1000;

    private readonly Side sideOfTies = Distances.SideOf(Distances.Of(running: 0, cutoff: 0, rule));
    private readonly HashSet<double> seen = [];
    private double nearestRepeat = double.PositiveInfinity;
    private long placeOfRepeat;

    /// <summary>A place where such a reading falls on the other side than a tie would.</summary>
    public long? Place(ColumnRange running) =>
        nearestRepeat < ShareOfRange * (running.Highest - running.Lowest) ? placeOfRepeat : null;

    public void Add(double distance, double cutoff, long place)
    {
        double miss = Math.Abs(distance);
        if (miss > FloatPrecision * Math.Abs(cutoff) || Distances.SideOf(distance) == sideOfTies)
            return;
        if (seen.Contains(miss) && miss < nearestRepeat)
        {
            nearestRepeat = miss;
            placeOfRepeat = place;
        }
        else if (seen.Count < MostRemembered)
        {
            seen.Add(miss);
        }
    }
}
