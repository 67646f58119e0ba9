using DynRd.Sql.Blocks;
using DynRd.Sql.Functions;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>Receives a stored blob: a block's rows when <paramref name="gamma"/> is null, else its future sums.</summary>
internal delegate void BlobVisitor(long block, double? gamma, ReadOnlySpan<byte> blob);

/// <summary>A scratch database that holds some of a panel's units, packed a block to a row. One thread uses it at a time.</summary>
internal sealed class Shard : IDisposable
{
    private readonly Connection connection = Connection.OpenScratch();
    private readonly BlobWriter writer = new();
    private readonly BlockBuilder blocks = new();
    private long lastBlock;

    public Shard()
    {
        DiscountedSumFunction.Function.Register(connection);
        BlockRows.Function.Register(connection);
        Accumulation.Function.Register(connection);
        connection.Run(
            """
            BEGIN;
            CREATE TABLE arrivals (id INTEGER PRIMARY KEY, units BLOB);
            CREATE TABLE trajectories (block INTEGER PRIMARY KEY, rows BLOB);
            CREATE TABLE future_sums (gamma REAL, block INTEGER, sums BLOB, UNIQUE (gamma, block));
            """
        );
    }

    public void Add(RawBlock block)
    {
        using Statement insert = connection.Prepare("INSERT INTO arrivals (units) VALUES (?1)");
        insert.BindBlob(1, block.Write(writer));
        insert.Run();
    }

    /// <summary>Reads each block that was added into <paramref name="block"/>, and frees its pages for what is made of it.</summary>
    public IEnumerable<RawBlock> Arrivals(RawBlock block)
    {
        using Statement next = connection.Prepare("SELECT units FROM arrivals ORDER BY id LIMIT 1");
        using Statement done = connection.Prepare("DELETE FROM arrivals WHERE id = (SELECT min(id) FROM arrivals)");
        while (next.Step())
        {
            block.Read(next[0].Blob);
            next.Reset();
            done.Run();
            yield return block;
        }
    }

    /// <summary>Turns blocks as they were read into trajectories and future sums.</summary>
    public void Clean(
        IEnumerable<RawBlock> arrivals,
        TrajectoryCleaner cleaner,
        bool history,
        double[] gammas,
        Action tick
    )
    {
        using WindowQuery? histories = history ? WindowQuery.Histories(connection) : null;
        using WindowQuery? sums = gammas.Length > 0 ? WindowQuery.FutureSums(connection, gammas) : null;
        foreach (RawBlock arrival in arrivals)
        {
            cleaner.Clean(arrival, block =>
            {
                tick();
                if (histories is not null)
                    block = block with { Covariates = [.. block.Covariates, .. histories.Run(block)] };
                Put(++lastBlock, null, BlockBuilder.WriteRows(block, writer));
                if (sums is not null)
                    PutSums(lastBlock, block, sums, gammas);
            });
        }
    }

    /// <summary>Adds the future sums at more discount factors.</summary>
    public void Discount(double[] gammas, Action tick)
    {
        using Statement all = connection.Prepare("SELECT block, rows FROM trajectories");
        using var sums = WindowQuery.FutureSums(connection, gammas);
        while (all.Step())
        {
            tick();
            PutSums(all[0].Integer, blocks.Read(all[1].Blob), sums, gammas);
        }
    }

    public void Sum(double? gamma, IPanelSum sum, Action tick)
    {
        using Statement query = connection.Prepare(
            gamma is null
                ? "SELECT accumulate(?1, rows, NULL) FROM trajectories"
                : "SELECT accumulate(?1, rows, sums) FROM future_sums JOIN trajectories USING (block) WHERE gamma = ?2"
        );
        if (gamma is { } value)
            query.Bind(2, value);
        new Accumulation(sum, blocks, tick).Run(query);
    }

    public void Put(long block, double? gamma, ReadOnlySpan<byte> blob)
    {
        using Statement insert = connection.Prepare(
            gamma is null
                ? "INSERT INTO trajectories (block, rows) VALUES (?1, ?2)"
                : "INSERT INTO future_sums (block, sums, gamma) VALUES (?1, ?2, ?3)"
        );
        insert.Bind(1, block);
        insert.BindBlob(2, blob);
        if (gamma is { } value)
            insert.Bind(3, value);
        insert.Run();
    }

    public void Export(BlobVisitor visit)
    {
        using Statement all = connection.Prepare(
            "SELECT block, NULL, rows FROM trajectories UNION ALL SELECT block, gamma, sums FROM future_sums"
        );
        while (all.Step())
            visit(all[0].Integer, all[1].Class == StorageClass.Null ? null : all[1].Real, all[2].Blob);
    }

    public void Dispose() => connection.Dispose();

    private void PutSums(long number, PanelBlock block, WindowQuery sums, double[] gammas)
    {
        double[][] columns = sums.Run(block);
        for (int g = 0; g < gammas.Length; g++)
        {
            Put(
                number,
                gammas[g],
                BlockBuilder.WriteSums(
                    columns[2 * g].AsSpan(0, block.Rows),
                    columns[2 * g + 1].AsSpan(0, block.Rows),
                    writer
                )
            );
        }
    }
}
