using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation;

/// <summary>Consecutive units of a sample, which are numbered from 0.</summary>
internal readonly record struct UnitRange(int First, int Count)
{
    /// <summary>
    /// Work is divided in multiples of this, which fills the glucose model's vectors. It does not follow the
    /// processor's vector width, because the division sets the order in which sums are rounded.
    /// </summary>
    public const int Multiple = 8;

    /// <summary>The unit after the last.</summary>
    public int End => First + Count;

    /// <summary>Divides a sample into ranges of one size, but for a shorter last one.</summary>
    public static IEnumerable<UnitRange> Split(int units, int size)
    {
        for (int first = 0; first < units; first += size)
            yield return new UnitRange(first, Math.Min(size, units - first));
    }

    /// <summary>Divides a sample into ranges that each fill about one <see cref="PanelBlock"/>.</summary>
    public static IEnumerable<UnitRange> SplitIntoBlocks(int units, int periods)
    {
        int multiples = Math.Max(1, PanelBlock.TargetRows / periods / Multiple);
        return Split(units, multiples * Multiple);
    }
}
