using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>Many samples from one model, each analysed in every variant.</summary>
internal sealed record Experiment(ISimulator Model, IReadOnlyList<Variant> Variants, int Replications, long Seed)
{
    // The command line takes seeds up to 10¹⁵.
    private const long SeedLimit = 1_000_000_000_000_000;

    /// <summary>The seed that <c>dynrd simulate</c> takes to repeat a sample. Replications count from 1.</summary>
    public long SampleSeed(int units, int replication) =>
        Draws.Derive(Draws.Derive(Seed, units), replication) % SeedLimit;

    /// <summary>The trials by variant and replication. Those already in the store are not run again.</summary>
    /// <exception cref="DynRdException">A sample is too large, or the store holds another build's results.</exception>
    public Trial[][][] Run(int units, int threads, ReplicationStore? store, Terminal terminal) =>
        new ReplicationRunner(this, units, store, terminal).Run(threads);
}
