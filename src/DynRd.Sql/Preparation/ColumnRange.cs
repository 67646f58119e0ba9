namespace DynRd.Sql.Preparation;

/// <summary>The range of a column, with codes such as −999 kept apart: they are numbers to the estimator, and usually mean "unknown".</summary>
internal sealed class ColumnRange
{
    private double lowest = double.PositiveInfinity,
        highest = double.NegativeInfinity;
    private double lowestCode = double.PositiveInfinity,
        highestCode = double.NegativeInfinity;
    private long firstCode;

    public double Lowest => Math.Min(lowest, lowestCode);

    public double Highest => Math.Max(highest, highestCode);

    /// <summary>The place of the first code, if any code lies further from the other values than they lie from one another.</summary>
    public long? StrayCode =>
        lowest < highest && Math.Max(lowest - lowestCode, highestCode - highest) > highest - lowest ? firstCode : null;

    public void Add(double value, long place)
    {
        if (Math.Abs(value) is 99 or 999 or 9999 or 99999 or 999999)
        {
            firstCode = double.IsFinite(lowestCode) ? firstCode : place;
            (lowestCode, highestCode) = (Math.Min(lowestCode, value), Math.Max(highestCode, value));
        }
        else if (value < lowest || value > highest)
        {
            (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
        }
    }
}
