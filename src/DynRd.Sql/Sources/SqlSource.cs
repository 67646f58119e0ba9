using DynRd.Sql.Preparation;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>A panel in SQLite. Its units are dealt over several scratch databases, so that each query runs on all cores.</summary>
internal sealed class SqlSource(RunControl control) : IPanelSource, IDisposable
{
    private readonly List<Shard> shards = [];

    /// <summary>Set once the panel is cleaned or imported.</summary>
    public PanelSummary Summary
    {
        get => field ?? throw new InvalidOperationException("The panel is not prepared yet.");
        set;
    }

    public PanelShape Shape => Summary.Shape;

    /// <summary>The discount factors whose future sums are held.</summary>
    public HashSet<double> Gammas { get; } = [];

    /// <summary>Computes, in one window query, the future sums of those discount factors that have none yet; false if all have.</summary>
    public bool Discount(double[] gammas)
    {
        double[] missing = Array.FindAll(gammas, gamma => !Gammas.Contains(gamma));
        if (missing.Length == 0)
            return false;
        OnEveryShard((_, shard, tick) => shard.Discount(missing, tick));
        Gammas.UnionWith(missing);
        return true;
    }

    public IPanelSum Sum(double? gamma, Func<IPanelSum> create)
    {
        if (gamma is { } wanted)
            Discount([wanted]);
        var sums = new IPanelSum[shards.Count];
        OnEveryShard((number, shard, tick) => shard.Sum(gamma, sums[number] = create(), tick));
        Array.ForEach(sums[1..], sums[0].Merge);
        return sums[0];
    }

    /// <summary>Gives every stored blob, under block numbers that <see cref="Import"/> takes back.</summary>
    public void Export(BlobVisitor visit)
    {
        foreach ((int number, Shard shard) in shards.Index())
            shard.Export((block, gamma, blob) => visit((block - 1) * shards.Count + number, gamma, blob));
    }

    public void Import(long block, double? gamma, ReadOnlySpan<byte> blob)
    {
        ShardOf(block).Put(block / control.Threads + 1, gamma, blob);
        if (gamma is { } held)
            Gammas.Add(held);
    }

    public void Clear()
    {
        shards.ForEach(shard => shard.Dispose());
        shards.Clear();
    }

    public void Dispose() => Clear();

    public Shard ShardOf(long block)
    {
        while (shards.Count <= block % control.Threads)
            shards.Add(new());
        return shards[(int)(block % control.Threads)];
    }

    /// <summary>Works on each shard with its number and a call to make between blocks. The first is on this thread, which alone reports progress.</summary>
    public void OnEveryShard(Action<int, Shard, Action> work)
    {
        using var crew = new Crew(control.Cancellation);
        Action check = crew.Stopping.ThrowIfCancellationRequested;
        for (int next = 1; next < shards.Count; next++)
        {
            int number = next;
            crew.Start(() => work(number, shards[number], check));
        }

        crew.Run(() => work(0, shards[0], check + control.Tick));
        crew.Join();
    }
}
