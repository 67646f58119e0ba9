using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Blocks;

/// <summary>The arrays of one block at a time, filled row by row or from its blobs.</summary>
internal sealed class BlockBuilder(int covariates = 0)
{
    private int[] starts = [0],
        subgroups = [],
        periods = [];
    private bool[] filled = [];
    private double[] distances = [],
        outcomes = [],
        treatments = [],
        futureOutcomes = [],
        futureTreatments = [];

    public int Units { get; private set; }

    public int Rows { get; private set; }

    public double[][] Covariates { get; private set; } = Buffers.Columns<double>(covariates);

    public static ReadOnlySpan<byte> WriteRows(PanelBlock block, BlobWriter writer)
    {
        writer
            .Start()
            .Put<int>(block.UnitStart.AsSpan(0, block.Units + 1))
            .Put<int>(block.Subgroup.AsSpan(0, block.Units));
        writer.Put<int>(block.Period.AsSpan(0, block.Rows)).Put<bool>(block.IsFilled.AsSpan(0, block.Rows));
        foreach (double[] column in (double[][])[block.Distance, block.Outcome, block.Treatment, .. block.Covariates])
            writer.Put<double>(column.AsSpan(0, block.Rows));
        return writer.Bytes;
    }

    public static ReadOnlySpan<byte> WriteSums(
        ReadOnlySpan<double> outcomes,
        ReadOnlySpan<double> treatments,
        BlobWriter writer
    ) => writer.Start().Put(outcomes).Put(treatments).Bytes;

    /// <summary>The block in these blobs. It has no future sums if <paramref name="sums"/> is empty.</summary>
    public PanelBlock Read(ReadOnlySpan<byte> rows, ReadOnlySpan<byte> sums = default)
    {
        var reader = new BlobReader(rows);
        reader.Take(ref starts);
        Units = reader.Take(ref subgroups);
        reader.Take(ref periods);
        reader.Take(ref filled);
        reader.Take(ref distances);
        reader.Take(ref outcomes);
        reader.Take(ref treatments);
        for (int c = 0; !reader.AtEnd; c++)
        {
            Covariates = c < Covariates.Length ? Covariates : [.. Covariates, []];
            reader.Take(ref Covariates[c]);
        }

        if (sums.IsEmpty)
            return Finish();
        reader = new(sums);
        reader.Take(ref futureOutcomes);
        reader.Take(ref futureTreatments);
        return Finish() with { FutureOutcome = futureOutcomes, FutureTreatment = futureTreatments };
    }

    /// <summary>Adds a row to the current unit, and gives its place, at which the caller sets any covariates.</summary>
    public int AddRow(int period, double distance, double outcome, double treatment, bool isFilled)
    {
        if (Rows == periods.Length)
            Grow(2 * Rows + 256);
        (periods[Rows], distances[Rows], outcomes[Rows], treatments[Rows], filled[Rows]) = (
            period,
            distance,
            outcome,
            treatment,
            isFilled
        );
        return Rows++;
    }

    public void EndUnit(int subgroup) => (subgroups[Units], starts[++Units]) = (subgroup, Rows);

    /// <summary>The block so far, which lasts until the next row is added.</summary>
    public PanelBlock Finish()
    {
        var block = new PanelBlock
        {
            Units = Units,
            UnitStart = starts,
            Period = periods,
            Distance = distances,
            Outcome = outcomes,
            Treatment = treatments,
            IsFilled = filled,
            Covariates = Covariates,
            Subgroup = subgroups,
        };
        (Units, Rows) = (0, 0);
        return block;
    }

    private void Grow(int rows)
    {
        Array.Resize(ref starts, rows + 1);
        Array.Resize(ref subgroups, rows);
        Array.Resize(ref periods, rows);
        Array.Resize(ref filled, rows);
        Array.Resize(ref distances, rows);
        Array.Resize(ref outcomes, rows);
        Array.Resize(ref treatments, rows);
        for (int c = 0; c < Covariates.Length; c++)
            Array.Resize(ref Covariates[c], rows);
    }
}
