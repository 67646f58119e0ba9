using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Panels;

/// <summary>Copies a run of rows from each unit of a block into a smaller block.</summary>
/// <param name="pick">A unit's first row to keep and how many; none leaves the unit out.</param>
internal sealed class RowPicker(Func<PanelBlock, int, (int First, int Count)> pick)
{
    private int[] rows = [],
        starts = [],
        periods = [];
    private double[][] columns = [];

    public PanelBlock Map(PanelBlock block)
    {
        Span<int> picked = Buffers.Take(ref rows, block.Rows);
        starts = Buffers.AtLeast(starts, block.Units + 1);
        int units = 0,
            count = 0;
        for (int unit = 0; unit < block.Units; unit++)
        {
            (int first, int length) = pick(block, unit);
            for (int i = 0; i < length; i++)
                picked[count++] = first + i;
            if (length > 0)
                starts[++units] = count;
        }

        picked = picked[..count];
        double[][] from =
        [
            block.Distance,
            block.Outcome,
            block.Treatment,
            block.FutureOutcome,
            block.FutureTreatment,
            .. block.Covariates,
        ];
        if (columns.Length == 0)
            columns = Buffers.Columns<double>(from.Length);
        Vectors.Gather(block.Period, picked, Buffers.Take(ref periods, count));
        for (int c = 0; c < from.Length; c++)
        {
            // A block comes without the columns that its pass does not read.
            if (from[c].Length >= block.Rows)
                Vectors.Gather(from[c], picked, Buffers.Take(ref columns[c], count));
        }

        return new()
        {
            Units = units,
            UnitStart = starts,
            Period = periods,
            Distance = columns[0],
            Outcome = columns[1],
            Treatment = columns[2],
            FutureOutcome = columns[3],
            FutureTreatment = columns[4],
            Covariates = columns[5..],
        };
    }
}
