using DynRd.Sql.Blocks;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Tests.Blocks;

/// <summary>
/// Whatever columns are declared, each one survives a blob and a view, and one that is absent stays so.
/// </summary>
public sealed class PanelColumnTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 10)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_block_comes_back_from_its_blobs(int seed)
    {
        var random = new Random(seed);
        var codec = new BlockCodec();
        for (int round = 0; round < 5; round++)
        {
            PanelBlock block = RandomBlock(random);
            byte[] rows = [.. codec.WriteRows(block)];
            byte[] sums = [.. codec.WriteSums([.. PanelColumn.FutureSums.Select(column => block[column])], block.Rows)];

            AssertSameRows(block, [.. Enumerable.Range(0, block.Rows)], codec.Read(rows, sums));
            Assert.DoesNotContain(PanelColumn.FutureSums, codec.Read(rows).Has);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_view_keeps_every_column_of_the_rows_that_it_picks(int seed)
    {
        var random = new Random(seed);
        var lastRows = new RowPicker((block, unit) => new RowRun(block.LastRowOf(unit), 1));
        for (int round = 0; round < 5; round++)
        {
            PanelBlock block = RandomBlock(random);

            AssertSameRows(block, [.. Enumerable.Range(0, block.Units).Select(block.LastRowOf)], lastRows.Map(block));
        }
    }

    private static void AssertSameRows(PanelBlock original, int[] rows, PanelBlock copy)
    {
        Assert.Equal(rows.Select(row => original.Period[row]), copy.Period[..copy.Rows]);
        Assert.Equal(original.Subgroup, copy.Subgroup[..copy.Units]);
        Assert.Equal(rows.Select(row => original.Covariates[0][row]), Assert.Single(copy.Covariates)[..copy.Rows]);
        foreach (PanelColumn column in PanelColumn.All)
        {
            Assert.Equal(original.Has(column), copy.Has(column));
            if (original.Has(column))
                Assert.Equal(rows.Select(row => original[column][row]), copy[column][..copy.Rows]);
        }
    }

    private static PanelBlock RandomBlock(Random random)
    {
        int units = random.Next(1, 20);
        int[] starts = new int[units + 1];
        for (int unit = 0; unit < units; unit++)
            starts[unit + 1] = starts[unit] + random.Next(1, 6);
        double[] Numbers() => [.. Enumerable.Range(0, starts[units]).Select(_ => random.NextDouble())];
        bool IsAbsent(PanelColumn column) => column.SumOf is null && random.Next(3) == 0;

        return new PanelBlock
        {
            Units = units,
            UnitStart = starts,
            Period = [.. Numbers().Select(number => (int)(100 * number))],
            Subgroup = [.. Enumerable.Range(0, units).Select(_ => random.Next(4))],
            Columns = [.. PanelColumn.All.Select(column => IsAbsent(column) ? [] : Numbers())],
            Covariates = [Numbers()],
        };
    }
}
