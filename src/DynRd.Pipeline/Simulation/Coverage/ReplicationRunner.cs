using System.Collections.Concurrent;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;
using static DynRd.Statistics.Wording;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>Runs an experiment's replications at one sample size, on several threads.</summary>
internal sealed class ReplicationRunner(Experiment experiment, int units, ReplicationStore? store, Terminal terminal)
{
    // A sample's columns, and as much again for the estimator's and the history's.
    private const long BytesPerRow = 128;

    private readonly List<VariantResults> results = [];
    private readonly ConcurrentQueue<int> waiting = new();
    private int finished;

    private IEnumerable<int> Replications => Enumerable.Range(1, experiment.Replications);

    /// <inheritdoc cref="Experiment.Run"/>
    public Trial[][][] Run(int threads)
    {
        long samplesThatFit = CountSamplesThatFit();
        results.AddRange(experiment.Variants.Select(variant => new VariantResults(variant)));
        if (store is not null)
            Resume(store);

        foreach (int replication in Replications.Where(IsUnfinished))
            waiting.Enqueue(replication);
        finished = experiment.Replications - waiting.Count;
        if (finished > 0)
            terminal.Warn(SimulationNotes.Resumed(finished, units));

        RunWaiting(workers: (int)Math.Min(samplesThatFit, threads));
        return [.. results.Select(InOrder)];
    }

    private long CountSamplesThatFit()
    {
        long bytesPerSample = BytesPerRow * units * experiment.Model.Periods;
        long samples = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / bytesPerSample;
        if (samples > 0)
            return samples;
        throw new DynRdException(
            $"A sample of {Count(units, "unit")} does not fit in this machine's memory. Lower {Flag("units")}."
        );
    }

    /// <summary>
    /// Takes the stored replications. Their settings cannot tell whether the estimator or the model has changed since,
    /// so each variant's first is run again.
    /// </summary>
    private void Resume(ReplicationStore stored)
    {
        SimulatedSample? sample = null;
        foreach (VariantResults result in results)
        {
            foreach ((int replication, Trial[] trials) in stored.Read(experiment, result.Variant, units))
                result.Trials[replication] = trials;
            if (result.Trials.IsEmpty)
                continue;

            int first = result.Trials.Keys.Min();
            sample ??= new SimulatedSample(experiment.Model, units);
            sample.Draw(experiment.SampleSeed(units, first), terminal.Cancellation);
            stored.RequireSame(result.Trials[first], Replication.Run(sample, result.Variant, terminal.Cancellation));
        }
    }

    private bool IsUnfinished(int replication) => results.Exists(result => !result.Trials.ContainsKey(replication));

    private void RunWaiting(int workers)
    {
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = workers,
            CancellationToken = terminal.Cancellation,
        };
        try
        {
            Parallel.For(0, Math.Min(workers, waiting.Count), parallel, (_, loop) => Work(loop));
        }
        finally
        {
            store?.Flush();
        }
    }

    /// <summary>One thread's share: it takes replications until none wait or another thread has failed.</summary>
    private void Work(ParallelLoopState loop)
    {
        var sample = new SimulatedSample(experiment.Model, units);
        while (waiting.TryDequeue(out int replication))
        {
            if (loop.ShouldExitCurrentIteration)
                return;
            RunReplication(sample, replication);
            int soFar = Interlocked.Increment(ref finished);
            terminal.Progress(
                $"{Count(units, "unit")}: {Count(soFar)} of {Count(experiment.Replications)} replications"
            );
        }
    }

    private void RunReplication(SimulatedSample sample, int replication)
    {
        long seed = experiment.SampleSeed(units, replication);
        sample.Draw(seed, terminal.Cancellation);
        foreach (VariantResults result in results.Where(result => !result.Trials.ContainsKey(replication)))
        {
            Trial[] trials = Replication.Run(sample, result.Variant, terminal.Cancellation);
            result.Trials[replication] = trials;
            store?.Add(result.Variant, units, replication, seed, trials);
        }
    }

    private Trial[][] InOrder(VariantResults result) =>
        [.. Replications.Select(replication => result.Trials[replication])];

    /// <summary>One variant's trials so far, by the replication's number.</summary>
    private sealed record VariantResults(Variant Variant)
    {
        public ConcurrentDictionary<int, Trial[]> Trials { get; } = new();
    }
}
