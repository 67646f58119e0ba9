using System.Collections.Concurrent;
using DynRd.Sql.Preparation;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>
/// Takes blocks from the reader and deals them, in turn, to the shards to be cleaned and summed. Where nothing in later rows can change
/// how a unit is cleaned, that goes on beside the reading; otherwise the blocks wait in the shards until it ends.
/// </summary>
internal sealed class Intake(SqlSource source, Reading reading, double[] gammas, RunControl control) : IDisposable
{
    private const int BlocksQueued = 4;

    private readonly Crew crew = new(control.Cancellation);
    private readonly List<TrajectoryCleaner> cleaners = [];
    private readonly List<BlockingCollection<RawBlock>> queues = [];
    private readonly ConcurrentQueue<RawBlock> spare = new();
    private bool? isEager;
    private long arrivals;

    public Reading Reading => reading;

    /// <summary>Takes over a block, and gives an empty one to fill next.</summary>
    public RawBlock Add(RawBlock block)
    {
        int turn = (int)(arrivals % control.Threads);
        Shard shard = source.ShardOf(arrivals++);
        if (turn == cleaners.Count)
            cleaners.Add(new(reading));

        if (isEager ??= reading.IsSettled && control.Threads > 1 && block.Rows >= PanelBlock.TargetRows)
        {
            Queue(block, turn, shard);
            block = spare.TryDequeue(out RawBlock? used) ? used : new(reading.Covariates.Length);
        }
        else
        {
            shard.Add(block);
        }

        block.Clear();
        return block;
    }

    /// <summary>Waits for every block to be cleaned and summed, and says what was found.</summary>
    public PanelSummary Finish()
    {
        control.Tick();
        queues.ForEach(queue => queue.CompleteAdding());
        crew.Join();
        if (isEager == false)
        {
            source.OnEveryShard(
                (number, shard, tick) =>
                    shard.Clean(
                        shard.Arrivals(new(reading.Covariates.Length)),
                        cleaners[number],
                        reading.Options.History,
                        gammas,
                        tick
                    )
            );
        }

        source.Gammas.UnionWith(gammas);
        foreach (TrajectoryCleaner other in cleaners[1..])
            cleaners[0].Tally.Merge(other.Tally);
        return new TallyReport(reading, cleaners[0].Tally).Summary();
    }

    public void Dispose()
    {
        crew.Dispose();
        queues.ForEach(queue => queue.Dispose());
    }

    private void Queue(RawBlock block, int turn, Shard shard)
    {
        if (turn == queues.Count)
        {
            (BlockingCollection<RawBlock> queue, TrajectoryCleaner cleaner) = (new(BlocksQueued), cleaners[turn]);
            queues.Add(queue);
            crew.Start(() =>
                shard.Clean(
                    Drain(queue),
                    cleaner,
                    reading.Options.History,
                    gammas,
                    crew.Stopping.ThrowIfCancellationRequested
                )
            );
        }

        try
        {
            queues[turn].Add(block, crew.Stopping);
        }
        catch (OperationCanceledException)
        {
            // A shard has failed, or the run is cancelled: this says which.
            crew.Join();
            throw;
        }
    }

    private IEnumerable<RawBlock> Drain(BlockingCollection<RawBlock> queue)
    {
        foreach (RawBlock block in queue.GetConsumingEnumerable(crew.Stopping))
        {
            yield return block;
            spare.Enqueue(block);
        }
    }
}
