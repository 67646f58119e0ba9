using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>Many samples from one model, each analysed in every variant.</summary>
internal sealed record Experiment(ISimulator Model, IReadOnlyList<Variant> Variants, int Replications, long Seed)
{
    // A sample's columns, and as much again for the estimator's and the history's.
    private const long BytesPerRow = 128;

    /// <summary>The seed that <c>dynrd simulate</c> takes to repeat a sample. Replications count from 1.</summary>
    public long SampleSeed(int units, int replication) =>
        Draws.Derive(Draws.Derive(Seed, units), replication) % 1_000_000_000_000_000;

    /// <summary>The trials by variant and replication. Those already in <paramref name="store"/> are not run again.</summary>
    /// <exception cref="DynRdException">A sample does not fit in memory, or the store holds another build's results.</exception>
    public Trial[][][] Run(int units, int threads, ReplicationStore? store, Terminal terminal)
    {
        long samplesThatFit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (BytesPerRow * units * Model.Periods);
        if (samplesThatFit == 0)
        {
            throw new DynRdException(
                $"A sample of {Wording.Count(units, "unit")} does not fit in this machine's memory. Lower --units."
            );
        }

        Trial[]?[][] trials =
        [
            .. Variants.Select(variant => store?.Read(this, variant, units) ?? new Trial[]?[Replications]),
        ];
        int[] missing =
        [
            .. Enumerable.Range(0, Replications).Where(r => Array.Exists(trials, variant => variant[r] is null)),
        ];
        if (store is not null)
            RepeatOneStored(trials, units, store, terminal.Cancellation);
        int started = -1,
            done = Replications - missing.Length,
            workers = (int)Math.Min(samplesThatFit, Math.Min(threads, missing.Length));
        string size = Wording.Count(units, "unit");
        if (done > 0)
            terminal.Say($"note: {Wording.Count(done, "replication")} at {size} came from the database.");

        try
        {
            Parallel.For(
                0,
                workers,
                new() { MaxDegreeOfParallelism = threads, CancellationToken = terminal.Cancellation },
                (_, loop) =>
                {
                    var sample = new Sample(Model, units);
                    while (
                        !loop.ShouldExitCurrentIteration
                        && Interlocked.Increment(ref started) is int next
                        && next < missing.Length
                    )
                    {
                        int r = missing[next];
                        sample.Draw(SampleSeed(units, r + 1), terminal.Cancellation);
                        foreach (
                            (int v, Variant variant) in Variants
                                .Index()
                                .Where(variant => trials[variant.Index][r] is null)
                        )
                        {
                            Trial[] found = trials[v][r] = Replication.Run(sample, variant, terminal.Cancellation);
                            store?.Add(this, variant, units, r + 1, found);
                        }

                        terminal.Progress(
                            $"{size}: {Wording.Count(Interlocked.Increment(ref done))} of {Wording.Count(Replications)} replications"
                        );
                    }
                }
            );
        }
        finally
        {
            store?.Flush();
        }

        return trials!;
    }

    // Settings cannot tell that the estimator or the model has changed since; running a stored replication again can.
    private void RepeatOneStored(Trial[]?[][] stored, int units, ReplicationStore store, CancellationToken cancellation)
    {
        Sample? sample = null;
        foreach ((Variant variant, Trial[]?[] trials) in Variants.Zip(stored))
        {
            int r = Array.FindIndex(trials, found => found is not null);
            if (r < 0)
                continue;
            sample ??= new(Model, units);
            sample.Draw(SampleSeed(units, r + 1), cancellation);
            store.RequireSame(trials[r]!, Replication.Run(sample, variant, cancellation));
        }
    }
}
