using System.Runtime.ExceptionServices;
using DynRd.Sql.Preparation;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>A panel in SQLite. Its units are dealt over several scratch databases, so that each query runs on all cores.</summary>
internal sealed class SqlSource(RunControl control) : IPanelSource, IDisposable
{
    private readonly List<Shard> shards = [];
    private readonly HashSet<double> discounted = [];
    private long arrivals;

    /// <summary>Set once the panel is cleaned or imported.</summary>
    public PanelSummary Summary { get => field ?? throw new InvalidOperationException("The panel is not prepared yet."); set; }

    public PanelShape Shape => Summary.Shape;

    /// <summary>The discount factors whose future sums are held.</summary>
    public IReadOnlyCollection<double> Gammas => discounted;

    public void Add(RawBlock block) => ShardOf(arrivals++).Add(block);

    /// <summary>Cleans everything added, computing its history and future sums on the way.</summary>
    public Tally Clean(Func<TrajectoryCleaner> createCleaner, bool history, double[] gammas)
    {
        Tally[] tallies = OnEveryShard((shard, tick) =>
        {
            TrajectoryCleaner cleaner = createCleaner();
            shard.Clean(cleaner, history, gammas, tick);
            return cleaner.Tally;
        });
        discounted.UnionWith(gammas);
        Array.ForEach(tallies[1..], tallies[0].Merge);
        return tallies[0];
    }

    /// <summary>Computes, in one window query, the future sums of those discount factors that have none yet; false if all have.</summary>
    public bool Discount(double[] gammas)
    {
        double[] missing = Array.FindAll(gammas, gamma => !discounted.Contains(gamma));
        if (missing.Length == 0)
            return false;
        OnEveryShard((shard, tick) =>
        {
            shard.Discount(missing, tick);
            return shard;
        });
        discounted.UnionWith(missing);
        return true;
    }

    public IPanelSum Sum(double? gamma, Func<IPanelSum> create)
    {
        if (gamma is { } wanted)
            Discount([wanted]);
        IPanelSum[] sums = OnEveryShard((shard, tick) => shard.Sum(gamma, create(), tick));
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
            discounted.Add(held);
    }

    public void Clear()
    {
        shards.ForEach(shard => shard.Dispose());
        shards.Clear();
        arrivals = 0;
    }

    public void Dispose() => Clear();

    private Shard ShardOf(long block)
    {
        while (shards.Count <= block % control.Threads)
            shards.Add(new());
        return shards[(int)(block % control.Threads)];
    }

    /// <summary>The first shard's work is done on this thread, which alone reports progress. A fault in any shard stops all.</summary>
    private T[] OnEveryShard<T>(Func<Shard, Action, T> work)
    {
        var results = new T[shards.Count];
        ExceptionDispatchInfo? first = null;
        void Run(int number)
        {
            try
            {
                results[number] = work(shards[number], () =>
                {
                    if (Volatile.Read(ref first) is not null || control.Cancellation.IsCancellationRequested)
                        throw new OperationCanceledException(control.Cancellation);
                    if (number == 0)
                        control.Tick();
                });
            }
            catch (Exception fault)
            {
                Interlocked.CompareExchange(ref first, ExceptionDispatchInfo.Capture(fault), null);
            }
        }

        Thread[] others = [.. Enumerable.Range(1, shards.Count - 1).Select(number => new Thread(() => Run(number)))];
        Array.ForEach(others, thread => thread.Start());
        Run(0);
        Array.ForEach(others, thread => thread.Join());
        first?.Throw();
        return results;
    }
}
