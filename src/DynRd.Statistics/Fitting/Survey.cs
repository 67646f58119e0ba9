using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Fitting;

/// <summary>The surveys of one source, each made once.</summary>
internal sealed class Surveys(IPanelSource source)
{
    private readonly Dictionary<int, Survey> made = [];

    /// <summary>Each side's median |x| over all eligible rows: the lower of the middle two, which bounds the same rows as their mean.</summary>
    public double[] Medians => field ??= MedianSearch.Find(source, Before(source.Shape.Periods));

    /// <summary>The survey of the eligible rows before a period.</summary>
    public Survey Before(int period)
    {
        if (!made.TryGetValue(period, out Survey? survey))
            made[period] = survey = (Survey)source.Sum(null, () => new Survey(period));
        return survey;
    }
}

/// <summary>How the eligible rows lie around the cutoff. Side 0 is untreated and side 1 treated; distances are absolute.</summary>
internal sealed class Survey(int periods) : IPanelSum<Survey>
{
    /// <summary>How many of the distinct distances nearest the cutoff are kept for each side.</summary>
    public const int NearestKept = 50;

    private readonly long[] counts = new long[2 * periods];
    private readonly double[] farthest = new double[2];
    private readonly double[] nearLimit = [double.PositiveInfinity, double.PositiveInfinity];
    private readonly List<double>[] nearest =
    [
        [],
        [],
    ];
    private readonly List<long>[] nearestRows =
    [
        [],
        [],
    ];
    private double sum,
        squares;

    public long Rows => RowsOn(0) + RowsOn(1);

    public double Farthest => Math.Max(farthest[0], farthest[1]);

    public double StandardDeviation => Math.Sqrt(Math.Max(squares - sum * sum / Rows, 0) / (Rows - 1));

    /// <summary>1.84 sd(x) n^(−⅕)</summary>
    public double Silverman(long n) => 1.84 * StandardDeviation * Math.Pow(n, -0.2);

    public long RowsOn(int side) => (long)WeightOn(side, null);

    /// <summary>The side's rows, each counted by its period's weight.</summary>
    public double WeightOn(int side, double[]? weights)
    {
        double total = 0;
        for (int t = 0; t < periods; t++)
            total += counts[2 * t + side] * (weights?[t] ?? 1);
        return total;
    }

    public double FarthestOn(int side) => farthest[side];

    /// <summary>The side's distinct distances, rising, up to <see cref="NearestKept"/> of them.</summary>
    public IReadOnlyList<double> Nearest(int side) => nearest[side];

    /// <summary>The least distance within which each side has this many distinct values, or all that it has.</summary>
    public double DistanceHolding(int values) => nearest.Max(side => side[Math.Min(values, side.Count) - 1]);

    /// <summary>The least distance within which each side has two rows.</summary>
    public double DistanceHoldingTwoRows() => Math.Max(SecondRow(0), SecondRow(1));

    public void RequireBothSides()
    {
        if (RowsOn(0) == 0 || RowsOn(1) == 0)
        {
            throw new FitException(
                $"The {(RowsOn(0) == 0 ? "untreated" : "treated")} side of the cutoff has none of the {Wording.Count(Rows, "eligible row")} "
                    + "that this method weighs, so there is no jump to measure. Check --cutoff, --rule and --running."
            );
        }

        if (!double.IsFinite(squares) || squares == 0)
            throw FitException.Overflow();
    }

    public void Add(PanelBlock block)
    {
        ReadOnlySpan<double> distance = block.Distance.AsSpan(0, block.Rows);
        double total = 0,
            totalSquares = 0,
            lowest = 0,
            highest = 0;
        for (int row = 0; row < distance.Length; row++)
        {
            (double x, int t) = (distance[row], block.Period[row]);
            if (x == Distances.Ineligible || t >= periods)
                continue;
            int side = Distances.Side(x);
            counts[2 * t + side]++;
            total += x;
            totalSquares += x * x;
            (lowest, highest) = (double.MinNative(lowest, x), double.MaxNative(highest, x));
            if (Math.Abs(x) <= nearLimit[side])
                Keep(side, Math.Abs(x), 1);
        }

        (sum, squares) = (sum + total, squares + totalSquares);
        (farthest[0], farthest[1]) = (Math.Max(farthest[0], -lowest), Math.Max(farthest[1], highest));
    }

    public void Merge(Survey other)
    {
        Vectors.Add(counts, other.counts);
        (sum, squares) = (sum + other.sum, squares + other.squares);
        for (int side = 0; side < 2; side++)
        {
            farthest[side] = Math.Max(farthest[side], other.farthest[side]);
            for (int i = 0; i < other.nearest[side].Count; i++)
                Keep(side, other.nearest[side][i], other.nearestRows[side][i]);
        }
    }

    private double SecondRow(int side) => nearest[side][nearestRows[side][0] >= 2 ? 0 : 1];

    private void Keep(int side, double distance, long rows)
    {
        (List<double> values, List<long> tally) = (nearest[side], nearestRows[side]);
        int at = values.BinarySearch(distance);
        if (at >= 0)
        {
            tally[at] += rows;
            return;
        }

        values.Insert(~at, distance);
        tally.Insert(~at, rows);
        if (values.Count <= NearestKept)
            return;
        values.RemoveAt(NearestKept);
        tally.RemoveAt(NearestKept);
        nearLimit[side] = values[^1];
    }
}
