using System.Runtime.CompilerServices;
using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Functions;

/// <summary>
/// discounted_sum(value, period, gamma): Σ γ^(period − first) value over the frame, with first its earliest period. A row leaves a
/// sliding frame without being subtracted, which would lose every digit beside a large value: the frame is a queue of two stacks.
/// </summary>
internal sealed class DiscountedSumFunction : Aggregate
{
    // From oldest up to split, each entry is the sum of its row and those after it there. From split up to end, each is one row.
    private Part[] parts = new Part[16];
    private int oldest,
        split,
        end;

    // The sum of the rows from split on, and of all rows.
    private Part newer,
        whole;
    private double gamma = double.NaN;

    // Since the last answer: whether any row came or went, and whether one of the earliest period did.
    private bool changed,
        startChanged;

    public static AggregateFunction Function { get; } =
        new("discounted_sum", 3, Traits.Pure, () => new DiscountedSumFunction(), IsWindow: true);

    public override void Step(Arguments arguments)
    {
        var row = new Part(arguments[0].Finite("value"), arguments[1].Finite("period"));
        if (arguments[2].Number("gamma") is var given && given != gamma)
            SetGamma(given);
        if (end == parts.Length)
            MakeRoom();

        Note(row.Period);
        newer = end == split ? row : Join(newer, row);
        whole = oldest == split ? newer : Join(parts[oldest], newer);
        parts[end++] = row;
    }

    public override void Inverse(Arguments arguments)
    {
        if (oldest == end)
            throw new DynRdException("the frame ends before it starts.");
        if (oldest == split)
        {
            for (int i = end - 2; i >= oldest; i--)
                parts[i] = Join(parts[i], parts[i + 1]);
            split = end;
        }

        Note(arguments[1].Real);
        if (++oldest < end)
        {
            whole =
                oldest == split ? newer
                : split == end ? parts[oldest]
                : Join(parts[oldest], newer);
        }
    }

    public override void Answer(Result result)
    {
        // A frame that moves while its start stands still holds the past, so its sum is not discounted to the current row.
        if (changed && !startChanged)
        {
            throw new DynRdException(
                "the frame holds periods before the current row's, and a discounted sum looks ahead. "
                    + "Write OVER (PARTITION BY unit ORDER BY period DESC ROWS UNBOUNDED PRECEDING)."
            );
        }

        changed = startChanged = false;
        if (oldest < end)
        {
            result.Set(
                double.IsFinite(whole.Sum)
                    ? whole.Sum
                    : throw new DynRdException("the sum of value overflows. Rescale the column.")
            );
        }
    }

    private void SetGamma(double given) =>
        gamma =
            given is not (>= 0 and <= 1) ? throw new DynRdException("gamma must lie from 0 to 1.")
            : double.IsNaN(gamma) ? given
            : throw new DynRdException(
                "gamma must be the same in every row. For several values, add it to PARTITION BY."
            );

    private void Note(double period) =>
        (changed, startChanged) = (true, startChanged || oldest == end || period <= whole.Period);

    private void MakeRoom()
    {
        Part[] room = oldest < parts.Length / 2 ? new Part[2 * parts.Length] : parts;
        parts.AsSpan(oldest..end).CopyTo(room);
        (parts, split, end, oldest) = (room, split - oldest, end - oldest, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Part Join(Part one, Part other)
    {
        (Part earlier, Part later) = one.Period < other.Period ? (one, other) : (other, one);
        DiscountedSum sum = default;
        sum.Add(later.Sum, later.Period, gamma);
        return new(sum.Add(earlier.Sum, earlier.Period, gamma), earlier.Period);
    }

    /// <summary>Some rows' sum, discounted to the earliest of their periods.</summary>
    private readonly record struct Part(double Sum, double Period);
}
