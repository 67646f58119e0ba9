namespace DynRd.Sql.Preparation;

/// <summary>
/// The range of a column, with codes such as −999 kept apart: they are numbers to the estimator, and usually mean
/// "unknown".
/// </summary>
internal sealed class ColumnRange
{
    private double lowest = double.PositiveInfinity;
    private double highest = double.NegativeInfinity;
    private double lowestCode = double.PositiveInfinity;
    private double highestCode = double.NegativeInfinity;
    private long? firstCodePlace;

    public double Lowest => Math.Min(lowest, lowestCode);

    public double Highest => Math.Max(highest, highestCode);

    /// <summary>
    /// The place of the first code, if any lies further from the other values than they lie from one another.
    /// </summary>
    public long? StrayCodePlace
    {
        get
        {
            double spread = highest - lowest;
            double beyond = Math.Max(lowest - lowestCode, highestCode - highest);
            return spread > 0 && beyond > spread ? firstCodePlace : null;
        }
    }

    /// <summary>An empty cell, NaN, changes nothing.</summary>
    public void Add(double value, long place)
    {
        if (Math.Abs(value) is 99 or 999 or 9999 or 99999 or 999999)
        {
            firstCodePlace ??= place;
            lowestCode = Math.Min(lowestCode, value);
            highestCode = Math.Max(highestCode, value);
            return;
        }

        if (value < lowest)
            lowest = value;
        if (value > highest)
            highest = value;
    }
}
