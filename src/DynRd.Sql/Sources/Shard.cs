using DynRd.Sql.Blocks;
using DynRd.Sql.Functions;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>
/// Receives a stored blob: a block's rows when <paramref name="gamma"/> is null, else its future sums.
/// </summary>
internal delegate void BlobVisitor(long block, double? gamma, ReadOnlySpan<byte> blob);

/// <summary>
/// A scratch database that holds some of a panel's units, packed a block to a row. One thread uses it at a time. Long
/// work takes a <c>tick</c>, which it calls between blocks, and which may throw to stop it.
/// </summary>
internal sealed class Shard : IDisposable
{
    private readonly Connection connection = Connection.OpenScratch();
    private readonly BlobWriter rawWriter = new();
    private readonly BlockCodec codec = new();
    private long lastBlock;

    public Shard()
    {
        DiscountedSumFunction.Function.Register(connection);
        BlockRows.Function.Register(connection);
        Accumulation.Function.Register(connection);
        connection.Run(
            """
            BEGIN;
            CREATE TABLE waiting (id INTEGER PRIMARY KEY, units BLOB);
            CREATE TABLE trajectories (block INTEGER PRIMARY KEY, rows BLOB);
            CREATE TABLE future_sums (gamma REAL, block INTEGER, sums BLOB, UNIQUE (gamma, block));
            """
        );
    }

    /// <summary>Keeps a block that cannot be cleaned yet.</summary>
    public void AddWaiting(RawBlock block)
    {
        using Statement insert = connection.Prepare("INSERT INTO waiting (units) VALUES (?1)");
        insert.BindBlob(1, block.Write(rawWriter));
        insert.Run();
    }

    /// <summary>
    /// Reads each waiting block into <paramref name="block"/>, and frees its pages for what is made of it.
    /// </summary>
    public IEnumerable<RawBlock> TakeWaiting(RawBlock block)
    {
        using Statement next = connection.Prepare("SELECT units FROM waiting ORDER BY id LIMIT 1");
        using Statement delete = connection.Prepare("DELETE FROM waiting WHERE id = (SELECT min(id) FROM waiting)");
        while (next.Step())
        {
            block.Read(next[0].Blob);
            next.Reset();
            delete.Run();
            yield return block;
        }
    }

    /// <summary>Turns blocks as they were read into trajectories and future sums.</summary>
    public void Clean(IEnumerable<RawBlock> raw, TrajectoryCleaner cleaner, bool history, double[] gammas, Action tick)
    {
        using WindowQuery? histories = history ? WindowQuery.Histories(connection) : null;
        using WindowQuery? sums = gammas.Length > 0 ? WindowQuery.FutureSums(connection, gammas) : null;
        void Store(PanelBlock block)
        {
            tick();
            if (histories is not null)
                block = block with { Covariates = [.. block.Covariates, .. histories.Run(block)] };
            lastBlock++;
            PutRows(lastBlock, codec.WriteRows(block));
            if (sums is not null)
                StoreSums(lastBlock, block, sums, gammas);
        }

        foreach (RawBlock block in raw)
            cleaner.Clean(block, Store);
    }

    /// <summary>Adds the future sums at more discount factors.</summary>
    public void Discount(double[] gammas, Action tick)
    {
        using Statement all = connection.Prepare("SELECT block, rows FROM trajectories");
        using var sums = WindowQuery.FutureSums(connection, gammas);
        while (all.Step())
        {
            tick();
            StoreSums(number: all[0].Integer, codec.Read(rows: all[1].Blob), sums, gammas);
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
        new Accumulation(sum, codec, tick).Run(query);
    }

    public void PutRows(long block, ReadOnlySpan<byte> blob)
    {
        using Statement insert = connection.Prepare("INSERT INTO trajectories (block, rows) VALUES (?1, ?2)");
        insert.Bind(1, block);
        insert.BindBlob(2, blob);
        insert.Run();
    }

    public void PutSums(long block, double gamma, ReadOnlySpan<byte> blob)
    {
        using Statement insert = connection.Prepare("INSERT INTO future_sums (block, gamma, sums) VALUES (?1, ?2, ?3)");
        insert.Bind(1, block);
        insert.Bind(2, gamma);
        insert.BindBlob(3, blob);
        insert.Run();
    }

    public void Export(BlobVisitor visit)
    {
        using Statement rows = connection.Prepare("SELECT block, rows FROM trajectories");
        while (rows.Step())
            visit(block: rows[0].Integer, gamma: null, blob: rows[1].Blob);
        using Statement sums = connection.Prepare("SELECT block, gamma, sums FROM future_sums");
        while (sums.Step())
            visit(block: sums[0].Integer, gamma: sums[1].Real, blob: sums[2].Blob);
    }

    public void Dispose() => connection.Dispose();

    private void StoreSums(long number, PanelBlock block, WindowQuery query, double[] gammas)
    {
        double[][] columns = query.Run(block);
        int perGamma = PanelColumn.FutureSums.Length;
        for (int g = 0; g < gammas.Length; g++)
            PutSums(number, gammas[g], codec.WriteSums(columns.AsSpan(g * perGamma, perGamma), block.Rows));
    }
}
