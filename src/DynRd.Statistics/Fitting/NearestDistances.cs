namespace DynRd.Statistics.Fitting;

/// <summary>The distinct distances nearest the cutoff on one side, with the rows at each.</summary>
internal sealed class NearestDistances
{
    public const int MostKept = 50;

    private readonly List<double> values = [];
    private readonly List<long> rows = [];

    /// <summary>Rising, and at most <see cref="MostKept"/> of them.</summary>
    public IReadOnlyList<double> Values => values;

    /// <summary>No distance beyond this can be among the nearest.</summary>
    public double Limit { get; private set; } = double.PositiveInfinity;

    /// <summary>The least distance within which there are two rows.</summary>
    public double HoldingTwoRows => rows[0] >= 2 ? values[0] : values[1];

    /// <summary>The least distance within which there are this many distinct values, or all that there are.</summary>
    public double Holding(int distinctValues) => values[Math.Min(distinctValues, values.Count) - 1];

    public void Add(double distance, long count)
    {
        int at = values.BinarySearch(distance);
        if (at >= 0)
        {
            rows[at] += count;
            return;
        }

        values.Insert(~at, distance);
        rows.Insert(~at, count);
        if (values.Count <= MostKept)
            return;
        values.RemoveAt(MostKept);
        rows.RemoveAt(MostKept);
        Limit = values[^1];
    }

    public void Merge(NearestDistances other)
    {
        for (int i = 0; i < other.values.Count; i++)
            Add(other.values[i], other.rows[i]);
    }
}
