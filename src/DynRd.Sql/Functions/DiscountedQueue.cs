using System.Runtime.CompilerServices;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Functions;

/// <summary>Some rows' sum, discounted to the earliest of their periods.</summary>
internal readonly record struct DiscountedRows(double Sum, double FirstPeriod);

/// <summary>
/// The rows of a window's frame and their discounted sum. Subtracting a row that leaves would lose every digit beside a
/// large value, so the queue is two stacks, whose sums are only ever added. Rows join the newer stack and leave from
/// the older one, which takes over the newer when it runs out. It is a mutable struct, so that a short partition
/// allocates little: keep it in a field, and never copy it.
/// </summary>
internal struct DiscountedQueue()
{
    private const int FirstCapacity = 16;

    // The older stack runs from oldest up to firstNewer, and each entry sums its row and the later ones in that stack.
    // The newer stack runs from firstNewer up to end, and each entry is one row.
    private DiscountedRows[] entries = new DiscountedRows[FirstCapacity];
    private int oldest;
    private int firstNewer;
    private int end;
    private DiscountedRows newerTotal;

    /// <summary>The discount factor, which must be set before the first row. It is NaN until then.</summary>
    public double Gamma { get; set; } = double.NaN;

    public readonly bool IsEmpty => oldest == end;

    /// <summary>The sum of all rows. It means nothing while the queue is empty.</summary>
    public DiscountedRows Total { get; private set; }

    private readonly bool HasOlder => oldest < firstNewer;

    private readonly bool HasNewer => firstNewer < end;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enqueue(DiscountedRows row)
    {
        if (end == entries.Length)
            MakeRoom();
        newerTotal = HasNewer ? Join(newerTotal, row) : row;
        Total = HasOlder ? Join(entries[oldest], newerTotal) : newerTotal;
        entries[end] = row;
        end++;
    }

    /// <summary>Takes out the row that came first.</summary>
    public void Dequeue()
    {
        if (!HasOlder)
            TurnNewerIntoOlder();
        oldest++;
        if (HasOlder)
            Total = HasNewer ? Join(entries[oldest], newerTotal) : entries[oldest];
        else
            Total = newerTotal;
    }

    private void TurnNewerIntoOlder()
    {
        for (int entry = end - 2; entry >= firstNewer; entry--)
            entries[entry] = Join(entries[entry], entries[entry + 1]);
        firstNewer = end;
    }

    /// <summary>Moves the entries to the start of the array, or of a larger one if they fill over half of it.</summary>
    private void MakeRoom()
    {
        DiscountedRows[] room = oldest < entries.Length / 2 ? new DiscountedRows[2 * entries.Length] : entries;
        entries.AsSpan(oldest..end).CopyTo(room);
        entries = room;
        firstNewer -= oldest;
        end -= oldest;
        oldest = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly DiscountedRows Join(DiscountedRows one, DiscountedRows other)
    {
        bool isOneEarlier = one.FirstPeriod < other.FirstPeriod;
        DiscountedRows earlier = isOneEarlier ? one : other;
        DiscountedRows later = isOneEarlier ? other : one;
        DiscountedSum sum = default;
        sum.Add(later.Sum, later.FirstPeriod, Gamma);
        return new DiscountedRows(sum.Add(earlier.Sum, earlier.FirstPeriod, Gamma), earlier.FirstPeriod);
    }
}
