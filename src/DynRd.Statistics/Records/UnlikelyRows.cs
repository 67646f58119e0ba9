using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Records;

/// <summary>Counts the rows whose outcome had next to no chance of being seen. Threads may share an instance.</summary>
internal sealed class UnlikelyRows
{
    /// <summary>For each side of the cutoff: its unlikely rows less its other rows.</summary>
    private readonly long[] majority = new long[2];

    private long count;

    /// <summary>Ineligible rows included.</summary>
    public long Count => count;

    /// <summary>Whether they are most of the rows on one side of the cutoff.</summary>
    public bool AreMostOfASide => majority.Max() > 0;

    /// <param name="block">The rows.</param>
    /// <param name="chances">Each one's chance of being seen.</param>
    public void Add(PanelBlock block, ReadOnlySpan<double> chances)
    {
        Span<long> blockMajority = [0, 0];
        int blockCount = 0;
        double[] distance = block.Distance;
        for (int row = 0; row < block.Rows; row++)
        {
            bool isUnlikely = chances[row] < GapWeighting.LeastChance;
            blockCount += isUnlikely ? 1 : 0;
            if (distance[row] != Distances.Ineligible)
                blockMajority[(int)Distances.SideOf(distance[row])] += isUnlikely ? 1 : -1;
        }

        Interlocked.Add(ref count, blockCount);
        for (int side = 0; side < majority.Length; side++)
            Interlocked.Add(ref majority[side], blockMajority[side]);
    }
}
