using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Records;

/// <summary>
/// Sees whether the outcome looks like an event that ends its trajectory, as a death or a first diagnosis does. Such an
/// outcome rests at 0, or at 1 for being alive, and leaves that value only in a unit's last rows.
/// </summary>
internal sealed class TerminalEvents : IPanelSum<TerminalEvents>
{
    private const int FewestEvents = 5;

    /// <summary>This share of the events may lie earlier, as slips in the records.</summary>
    private const double Stray = 0.05;

    /// <summary>By resting value, 0 or 1: how many of the units' last seen outcomes differ from it.</summary>
    private readonly long[] eventsAtEnd = new long[2];

    /// <summary>The same for their earlier outcomes.</summary>
    private readonly long[] eventsEarlier = new long[2];

    private long earlierOutcomes;

    public static bool AreIn(IPanelSource source)
    {
        var found = (TerminalEvents)source.Sum(null, () => new TerminalEvents());
        return found.EndOnLeaving(rest: 0) || found.EndOnLeaving(rest: 1);
    }

    public void Add(PanelBlock block)
    {
        double[] outcome = block.Outcome;
        for (int unit = 0; unit < block.Units; unit++)
        {
            long[] events = eventsAtEnd;
            for (int row = block.LastRowOf(unit); row >= block.UnitStart[unit]; row--)
            {
                if (!block.IsObserved(row))
                    continue;
                for (int rest = 0; rest < events.Length; rest++)
                    events[rest] += outcome[row] == rest ? 0 : 1;
                earlierOutcomes += events == eventsEarlier ? 1 : 0;
                events = eventsEarlier;
            }
        }
    }

    public void Merge(TerminalEvents other)
    {
        Vectors.Add(eventsAtEnd, other.eventsAtEnd);
        Vectors.Add(eventsEarlier, other.eventsEarlier);
        earlierOutcomes += other.earlierOutcomes;
    }

    private bool EndOnLeaving(int rest) =>
        eventsAtEnd[rest] >= FewestEvents
        && earlierOutcomes >= eventsAtEnd[rest]
        && eventsEarlier[rest] <= Stray * eventsAtEnd[rest];
}
